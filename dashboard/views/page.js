// What every page does in the browser. Streamlit may run this again, so it sets up only once.
function startStoreRoute(cookie, hasPassword) {
  document.cookie = cookie;
  if (window.isStoreRouteStarted) return;
  window.isStoreRouteStarted = true;

  // The second click of a double click would land on whatever has taken the button's place.
  const dropSecondClick = (event) => {
    const isButton = event.target.closest(".stButton, .stFormSubmitButton");
    if (isButton && event.detail > 1) event.stopPropagation();
  };
  window.addEventListener("click", dropSecondClick, true);

  // After a restart, or twelve hours, the sign-in is over, and Streamlit would only report status 401.
  const signInIfAsked = async () => {
    const reply = await fetch("_stcore/host-config", { cache: "no-store" }).catch(() => null);
    if (reply?.status === 401) location.reload();
  };
  if (hasPassword) setInterval(signInIfAsked, 3000);
}
