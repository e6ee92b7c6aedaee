"""Who may do what: people, their sessions and invitations, and tokens."""
