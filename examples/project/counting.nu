// A library: with no `main`, the functions of this file can be called from C.
$ `divisors.nu`

@ count_primes i limit → i {
  : ~ i count 0
  : ~ i n 2
  ~ < n limit {
    = count + count ? == ( least_divisor n ) n 1 0
    = n + n 1
  }
  ^ count
}
