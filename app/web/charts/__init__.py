"""Charts, drawn on the server as SVG so that they print. Their colours are classes in plans.css."""
