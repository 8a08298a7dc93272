& `libm` @ sqrt s text → f

@ first [A] [A values → A { : i k 0  . values k }
@ adder i step → (@ i i) { \ i n → i { + n step } }
@ fine → i { 1 }
