"""The pages: the only Streamlit code besides app.py."""
