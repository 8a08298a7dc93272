// edition 2
$ `stdlib/std/net.nu`     // error: leaves out networking
$ `stdlib/std/thread.nu`  // error: leaves out threads
$ `stdlib/ext/sqlite.nu`  // error: leaves out databases
