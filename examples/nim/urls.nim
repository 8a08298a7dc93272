import strutils

proc parseUrl*(text: string): seq[string] =
  ## Splits an address into its scheme and the rest.
  text.split("://", 1)
