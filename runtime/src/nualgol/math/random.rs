//! Random drawings and histograms (7.4.2). The last argument of a drawing is its stream.

use super::{Number, RealNumber};
use crate::Integer;
use crate::nualgol::{Array, Failure};

const MULTIPLIER: u64 = 5_u64.pow(13);
const MODULUS: u64 = 1 << 35;

/// Above this mean a Poisson drawing is approximated by a normal one.
const POISSON_LIMIT: f64 = 20.0;

/// Advances the stream. A negative one stays negative and gives the antithetic drawing.
fn basic<I: Integer>(stream: &mut I) -> f64 {
    let seed = stream.to_i64();
    let next = seed.unsigned_abs().wrapping_mul(MULTIPLIER) % MODULUS;
    *stream = I::from_i64(next as i64 * seed.signum());
    let fraction = next as f64 / MODULUS as f64;
    if seed < 0 { 1.0 - fraction } else { fraction }
}

/// A basic drawing whose logarithm is wanted.
#[track_caller]
fn positive(stream: &mut impl Integer) -> f64 {
    let drawing = basic(stream);
    require(drawing > 0.0 && drawing < 1.0, "the stream is zero: give it an odd value first");
    drawing
}

#[track_caller]
fn require(condition: bool, complaint: &str) {
    if !condition {
        Failure::ArgumentRange.raise(complaint);
    }
}

/// Inverts the normal distribution by formula 26.2.23 of Abramowitz and Stegun.
#[track_caller]
fn standard_normal(stream: &mut impl Integer) -> f64 {
    let drawing = positive(stream);
    let t = (-2.0 * drawing.min(1.0 - drawing).ln()).sqrt();
    let numerator = 2.515_517 + t * (0.802_853 + t * 0.010_328);
    let denominator = 1.0 + t * (1.432_788 + t * (0.189_269 + t * 0.001_308));
    let tail = t - numerator / denominator;
    if drawing < 0.5 { -tail } else { tail }
}

/// True with the given probability.
pub fn draw<R: RealNumber>(probability: R, stream: &mut R::Int) -> bool {
    basic(stream) < probability.to_f64()
}

/// One of the integers from `low` to `high`.
#[track_caller]
pub fn randint<I: Integer + Number>(low: I, high: I, stream: &mut I) -> I {
    require(low <= high, "the upper limit of RANDINT is below the lower");
    let count = high.to_f64() - low.to_f64() + 1.0;
    let offset = (count * basic(stream)).min(count - 1.0);
    I::from_i64(low.to_i64().saturating_add(offset as i64))
}

/// A number between `low` and `high`.
#[track_caller]
pub fn uniform<R: RealNumber>(low: R, high: R, stream: &mut R::Int) -> R {
    R::from_f64(low.to_f64() + (high.to_f64() - low.to_f64()) * basic(stream))
}

/// A drawing from the normal distribution.
#[track_caller]
pub fn normal<R: RealNumber>(mean: R, deviation: R, stream: &mut R::Int) -> R {
    R::from_f64(mean.to_f64() + deviation.to_f64() * standard_normal(stream))
}

/// An approximately normal drawing, made from the sum of `count` basic ones.
#[track_caller]
pub fn psnorm<R: RealNumber>(mean: R, deviation: R, count: R::Int, stream: &mut R::Int) -> R {
    require(count.to_i64() > 0, "PSNORM needs at least one drawing");
    let sum: f64 = (0..count.to_i64()).map(|_| basic(stream)).sum();
    let standard = (sum - count.to_f64() / 2.0) * (12.0 / count.to_f64()).sqrt();
    R::from_f64(mean.to_f64() + deviation.to_f64() * standard)
}

/// A drawing from the negative exponential distribution with mean 1/`rate`.
#[track_caller]
pub fn negexp<R: RealNumber>(rate: R, stream: &mut R::Int) -> R {
    require(rate.to_f64() > 0.0, "the rate of NEGEXP is not positive");
    R::from_f64(-positive(stream).ln() / rate.to_f64())
}

/// A drawing from the Poisson distribution.
#[track_caller]
pub fn poisson<R: RealNumber>(mean: R, stream: &mut R::Int) -> R::Int {
    let mean = mean.to_f64();
    if mean > POISSON_LIMIT {
        return Number::from_f64((mean + mean.sqrt() * standard_normal(stream)).max(0.0));
    }
    let threshold = (-mean).exp();
    let (mut count, mut product) = (0, basic(stream));
    while product >= threshold {
        product *= basic(stream);
        count += 1;
    }
    Integer::from_i64(count)
}

/// A drawing from the Erlang distribution with mean 1/`rate`.
#[track_caller]
pub fn erlang<R: RealNumber>(rate: R, phases: R, stream: &mut R::Int) -> R {
    let (rate, phases) = (rate.to_f64(), phases.to_f64());
    require(rate > 0.0 && phases > 0.0, "both parameters of ERLANG must be positive");
    let mut sum = 0.0;
    for _ in 0..phases as i64 {
        sum += positive(stream).ln();
    }
    if phases.fract() > 0.0 {
        sum += phases.fract() * positive(stream).ln();
    }
    R::from_f64(-sum / (rate * phases))
}

/// The first subscript at which a cumulative distribution exceeds a basic drawing, or else one past
/// the upper bound.
pub fn discrete<R: RealNumber>(distribution: &Array<R>, stream: &mut R::Int) -> R::Int {
    let drawing = basic(stream);
    let passed = distribution.as_slice().iter().take_while(|step| step.to_f64() <= drawing).count();
    Integer::from_i64(distribution.lower::<i64>(1) + passed as i64)
}

/// A drawing from the distribution that has the value `distribution[i]` at `points[i]`, and is
/// straight in between.
#[track_caller]
pub fn linear<R: RealNumber>(distribution: &Array<R>, points: &Array<R>, stream: &mut R::Int) -> R {
    let (distribution, points) = (distribution.as_slice(), points.as_slice());
    require(distribution.len() == points.len(), "the arrays of LINEAR differ in length");
    let drawing = basic(stream);
    let Some(end) = (1..points.len()).find(|&at| distribution[at].to_f64() >= drawing) else {
        Failure::ArgumentRange.raise("the distribution of LINEAR does not reach 1");
    };
    let [low, high] = [end - 1, end].map(|at| distribution[at].to_f64());
    let [left, right] = [end - 1, end].map(|at| points[at].to_f64());
    let share = if high > low { (drawing - low) / (high - low) } else { 0.0 };
    R::from_f64(left + (right - left) * share)
}

/// A subscript, drawn with the relative frequency that its element gives.
#[track_caller]
pub fn histd<R: RealNumber>(frequencies: &Array<R>, stream: &mut R::Int) -> R::Int {
    let weights = || frequencies.as_slice().iter().map(|weight| weight.to_f64());
    let total: f64 = weights().sum();
    require(total > 0.0, "the histogram of HISTD is empty");
    let mut left = total * basic(stream);
    let passed = weights().take(frequencies.as_slice().len() - 1).take_while(|weight| {
        left -= weight;
        left >= 0.0
    });
    Integer::from_i64(frequencies.lower::<i64>(1) + passed.count() as i64)
}

/// Adds `weight` to the count of the first class whose limit is not below `observation`, or else
/// to the last.
#[track_caller]
pub fn histo<C: Number, L: Number, R: RealNumber>(
    counts: &mut Array<C>,
    limits: &Array<L>,
    observation: R,
    weight: R,
) {
    let (counts, limits) = (counts.as_mut_slice(), limits.as_slice());
    require(counts.len() == limits.len() + 1, "HISTO needs one more count than limits");
    let class = limits.iter().take_while(|limit| limit.to_f64() < observation.to_f64()).count();
    counts[class] = C::from_f64(counts[class].to_f64() + weight.to_f64());
}
