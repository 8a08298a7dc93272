// The least divisor of `n` above 1.
@ least_divisor i n → i {
  : ~ i d 2
  ~ <= * d d n {
    ? == % n d 0 { ^ d } {}
    = d + d 1
  }
  ^ n
}
