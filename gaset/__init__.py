"""What the app does, without Streamlit. Internal; no name here is public."""
