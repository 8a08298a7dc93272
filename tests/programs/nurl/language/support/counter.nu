// The two files import each other.
$ `geometry` geo

: ~ i counted 0
@ count → i { = counted + counted 1 }
