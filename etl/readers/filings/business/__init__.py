"""What a report says of products: revenue, cost, volumes and shipments."""
