$ `units`

pub : Square { i side }
pub : | Turn { Left  Right i }
pub : i SIDES 4
: i SECRET 1

@ __scale i n → i { * n 10 }
@ helper i n → i { + n SECRET }
pub @ area Square square → i { ( helper ( __scale * . square side . square side ) ) }

% Sized [T] { @ size T self → i }
% Sized ( Square ) { @ size Square square → i { * SIDES . square side } }
