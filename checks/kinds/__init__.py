"""One module for each kind of joint, each with a `KIND`."""
