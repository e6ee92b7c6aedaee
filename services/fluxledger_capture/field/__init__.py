"""What phones need: enrolment, the field pack, well labels and exported queues."""
