$ `no/such/file` // error: cannot find the imported file `no/such/file`
$ `stdlib/std/absent` // error: cannot find the imported file
