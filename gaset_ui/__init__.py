"""The pages, in Streamlit. Internal, apart from `cli.main`."""
