$ `counter`

: Square { i side }
: i SIDE 3

@ area Square square → i { ( count )  * . square side . square side }
@ volume Square square → i { * ( area square ) . square side }
