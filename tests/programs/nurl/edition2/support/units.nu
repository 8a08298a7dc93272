@ __scale i n → i { * n 1000 }
@ __only_here → i { 5 }
@ to_metres i kilometres → i { ( __scale kilometres ) }
