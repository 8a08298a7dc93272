$ `no/such/file` // error: cannot find the imported file `no/such/file`
$ `stdlib/std/set` // error: cannot find the imported file
