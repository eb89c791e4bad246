"""A plain repeater of any make, which a site describes and promsmith does not program."""
