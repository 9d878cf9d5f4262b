"""The values printed in the source calculations, and their comparison with the installed checks."""
