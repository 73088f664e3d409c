"""The local page of `ssfund explore`. Only `app` and `server` need Shiny."""
