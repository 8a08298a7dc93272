// An edition belongs to a file, and this one has the default.
: s ESCAPE `\r`
@ size_of_u → i { Z u }
