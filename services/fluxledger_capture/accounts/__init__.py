"""Who may do what: people, their sessions and invitations, tokens, and phones with their crews."""
