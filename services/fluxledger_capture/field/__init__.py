"""What phones need: the routes that enrol them, the field pack, labels, voids and exported queues."""
