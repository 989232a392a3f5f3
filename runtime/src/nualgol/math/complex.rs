//! The principal values of the complex functions.

use super::Function;

type Complex = crate::Complex<f64>;

/// Past this real part the hyperbolic tangent is 1 to the last bit, and its formula overflows.
const TANH_IS_ONE: f64 = 40.0;

/// `None` where the function has no value, or table 7-4 gives it no complex form.
pub(super) fn evaluate(function: Function, z: Complex) -> Option<Complex> {
    let Complex { re: x, im: y } = z;
    // Minus zero would put a negative real number on the far side of the cut.
    let angle = (y + 0.0).atan2(x);
    Some(match function {
        Function::Sqrt => square_root(z),
        Function::Cbroot => polar(x.hypot(y).cbrt(), angle / 3.0),
        Function::Exp => polar(x.exp(), y),
        Function::Ln if z == Complex::default() => return None,
        Function::Ln => Complex::new(x.hypot(y).ln(), angle),
        Function::Sin => Complex::new(x.sin() * y.cosh(), x.cos() * y.sinh()),
        Function::Cos => Complex::new(x.cos() * y.cosh(), -x.sin() * y.sinh()),
        Function::Sinh => Complex::new(x.sinh() * y.cos(), x.cosh() * y.sin()),
        Function::Cosh => Complex::new(x.cosh() * y.cos(), x.sinh() * y.sin()),
        Function::Tanh => hyperbolic_tangent(x, y),
        Function::Tan => {
            let turned = hyperbolic_tangent(y, x);
            Complex::new(turned.im, turned.re)
        }
        Function::Arcsin | Function::Arccos | Function::Arctan => return None,
    })
}

/// `base` is not zero.
pub(super) fn power(base: Complex, exponent: Complex) -> Complex {
    let logarithm = exponent * evaluate(Function::Ln, base).unwrap_or_default();
    polar(logarithm.re.exp(), logarithm.im)
}

fn polar(modulus: f64, angle: f64) -> Complex {
    Complex::new(modulus * angle.cos(), modulus * angle.sin())
}

fn square_root(z: Complex) -> Complex {
    let large = ((z.re.abs() + z.re.hypot(z.im)) / 2.0).sqrt();
    if large == 0.0 {
        z
    } else if z.re >= 0.0 {
        Complex::new(large, z.im / (2.0 * large))
    } else {
        Complex::new(z.im.abs() / (2.0 * large), if z.im < 0.0 { -large } else { large })
    }
}

fn hyperbolic_tangent(x: f64, y: f64) -> Complex {
    if x.abs() > TANH_IS_ONE {
        return Complex::new(x.signum(), 0.0);
    }
    let scale = x.sinh().powi(2) + y.cos().powi(2);
    Complex::new(x.sinh() * x.cosh() / scale, y.sin() * y.cos() / scale)
}
