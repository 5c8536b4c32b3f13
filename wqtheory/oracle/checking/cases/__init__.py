"""The inputs that a check makes: `small` ones, a `ladder` of large ones, and the user's own."""
