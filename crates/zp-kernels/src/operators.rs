//! Arithmetic operators on references. They panic where the method of the same name fails.

use std::ops::Neg;

use crate::matrix::Matrix;
use crate::poly::Poly;
use crate::poly_matrix::PolyMatrix;

macro_rules! operators {
    ($Type:ty: $($Trait:ident $name:ident),*) => {
        $(impl std::ops::$Trait for &$Type {
            type Output = $Type;

            #[track_caller]
            fn $name(self, other: &$Type) -> $Type {
                match <$Type>::$name(self, other) {
                    Ok(value) => value,
                    Err(error) => panic!("{error}"),
                }
            }
        })*
    };
}

operators!(PolyMatrix: Add add, Sub sub, Mul mul);
operators!(Poly: Add add, Sub sub, Mul mul);
operators!(Matrix: Add add, Sub sub, Mul mul);

impl Neg for &Poly {
    type Output = Poly;

    fn neg(self) -> Poly {
        self.scale(self.field().neg(1))
    }
}

impl Neg for &PolyMatrix {
    type Output = PolyMatrix;

    fn neg(self) -> PolyMatrix {
        self.scale(self.field().neg(1))
    }
}
