"""What happened on the road: who is still waiting, and what the times say about speeds."""
