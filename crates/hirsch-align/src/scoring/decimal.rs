//! Scores with up to two decimals, and the integers that stand for them.
//!
//! Multiplying all scores and penalties by one positive number multiplies the score of every
//! alignment by it, so the optima and their ties stay the same. The kernels therefore see only
//! integers, and nothing is ever rounded.

use std::fmt;
use std::str::FromStr;

use crate::Error;

/// The hundredths in 1.
const HUNDRED: i128 = 100;

/// The divisors of 100, in rising order: every scale that two decimals can need.
const SCALES: [u8; 9] = [1, 2, 4, 5, 10, 20, 25, 50, 100];

/// A score as people write it: an exact number with up to two decimals.
///
/// It prints without trailing zeros, and so a whole number prints as an integer does.
///
/// ```
/// use hirsch_align::Decimal;
///
/// let half: Decimal = "-0.50".parse()?;
/// assert_eq!((half.to_string().as_str(), half.to_f64()), ("-0.5", -0.5));
/// assert_eq!("3.0".parse(), Ok(Decimal::from(3)));
/// assert!("0.125".parse::<Decimal>().is_err());
/// # Ok::<(), hirsch_align::Error>(())
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Decimal {
    /// Wide enough for any `i64` of whole points.
    hundredths: i128,
}

impl Decimal {
    /// `hundredths` / 100: 50 gives 0.5.
    pub(super) fn from_hundredths(hundredths: i64) -> Self {
        Self { hundredths: hundredths.into() }
    }

    /// The nearest floating-point number.
    pub fn to_f64(self) -> f64 {
        self.hundredths as f64 / HUNDRED as f64
    }

    pub(super) fn abs(self) -> Self {
        Self { hundredths: self.hundredths.abs() }
    }
}

impl From<i32> for Decimal {
    fn from(whole: i32) -> Self {
        Scale::ONE.decimal(whole.into())
    }
}

/// Takes digits with an optional sign, decimal point and exponent. Only the value must have at most
/// two decimals, so `0.500` and `5e-1` are both 0.5.
impl FromStr for Decimal {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let refuse = |cause: &str| Error::Scoring(cause.to_owned());
        let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
        let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
        let (whole, decimals) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits = [whole, decimals].concat();
        let is_number = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
        let Some(exponent) = exponent.parse::<i32>().ok().filter(|_| is_number) else {
            return Err(refuse("it is not a number, such as 4 or 0.5"));
        };
        let significant = digits.trim_end_matches('0');
        if significant.is_empty() {
            return Ok(Self::default());
        }
        // The number is `significant` × 10^`power` hundredths.
        let power = i64::from(exponent) + 2 + whole.len() as i64 - significant.len() as i64;
        if power < 0 {
            return Err(refuse("it has more than two decimals"));
        }
        let sign: i128 = if text.starts_with('-') { -1 } else { 1 };
        let factor = u32::try_from(power).ok().and_then(|power| 10_i128.checked_pow(power));
        let hundredths =
            factor.and_then(|factor| (sign * factor).checked_mul(significant.parse().ok()?));
        let range = Scale::ONE.decimal(i64::MIN)..=Scale::ONE.decimal(i64::MAX);
        let number = hundredths.map(|hundredths| Self { hundredths });
        number.filter(|number| range.contains(number)).ok_or_else(|| refuse("it is too large"))
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let magnitude = self.hundredths.abs();
        let digits = match (magnitude / HUNDRED, magnitude % HUNDRED) {
            (whole, 0) => whole.to_string(),
            (whole, part) if part % 10 == 0 => format!("{whole}.{}", part / 10),
            (whole, part) => format!("{whole}.{part:02}"),
        };
        f.pad_integral(self.hundredths >= 0, "", &digits)
    }
}

impl fmt::Debug for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// The factor that makes all the values of a [`Scoring`](crate::Scoring) whole: a divisor of 100.
///
/// Every integer score that a scoring gives or takes is in units of 1/scale. If all its values are
/// whole, the scale is [`ONE`](Self::ONE), and there is nothing to convert.
///
/// ```
/// use hirsch_align::{Aligner, Alphabet, Mode, Scoring};
///
/// let scoring = Scoring::builder(Alphabet::Dna).decimal_gap("2.5".parse()?).build()?;
/// let scale = scoring.scale();
/// let alignment = Aligner::new(scoring, Mode::Global).align(b"ACGT", b"AGT")?;
/// assert_eq!((scale.get(), alignment.score), (2, 7));
/// assert_eq!(scale.decimal(alignment.score).to_string(), "3.5");
/// assert_eq!(scale.ceil("3.2".parse()?), 7);
/// # Ok::<(), hirsch_align::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Scale(u8);

impl Scale {
    /// The scale of whole scores.
    pub const ONE: Self = Self(1);

    /// The smallest scale that makes all the values whole. A smaller one keeps more pairs in the
    /// narrow vector lanes.
    pub(super) fn smallest(values: impl Iterator<Item = Decimal> + Clone) -> Self {
        let fits = |scale: &Self| values.clone().all(|value| value.hundredths % scale.unit() == 0);
        SCALES.into_iter().map(Self).find(fits).expect("100 makes any value whole")
    }

    /// The factor.
    pub fn get(self) -> u32 {
        self.0.into()
    }

    /// What an integer score stands for, to be printed or compared with those of another scoring.
    pub fn decimal(self, score: i64) -> Decimal {
        Decimal { hundredths: i128::from(score) * self.unit() }
    }

    /// The least integer score that stands for `value` or more, as a minimum score needs. It
    /// saturates at the ends of `i64`.
    pub fn ceil(self, value: Decimal) -> i64 {
        let score = -(-value.hundredths).div_euclid(self.unit());
        score.clamp(i64::MIN.into(), i64::MAX.into()) as i64
    }

    /// The hundredths that a score of 1 stands for.
    fn unit(self) -> i128 {
        (100 / self.0).into()
    }
}
