: Button { (@ i i) on_click  (@ v) on_drop }
% Drop Button { @ drop Button self → v { : (@ v) notify . self on_drop  ( notify ) } }

@ button (@ i i) on_click (@ v) on_drop → Button { @ Button { on_click on_drop } }
@ click Button button [i times → i {
    : (@ i i) handler . button on_click
    : ~ i sum 0
    ~ time times { = sum + sum ( handler time ) }
    sum
}
