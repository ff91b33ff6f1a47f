//! The coefficients of the gamma function's series, cut to the length that each float type needs.

/// 1/Γ(1 + z) = 1 + z·Σ cₖ·zᵏ, for |z| ≤ ½.
const RECIPROCAL_GAMMA: [f64; 17] = [
    0.577_215_664_901_532_9,
    -0.655_878_071_520_253_8,
    -0.042_002_635_034_095_2,
    0.166_538_611_382_291_5,
    -0.042_197_734_555_544_3,
    -0.009_621_971_527_877,
    0.007_218_943_246_663,
    -0.001_165_167_591_859_1,
    -0.000_215_241_674_114_9,
    0.000_128_050_282_388_2,
    -0.000_020_134_854_780_7,
    -0.000_001_250_493_482_1,
    0.000_001_133_027_232,
    -0.000_000_205_633_841_7,
    0.000_000_006_116_095,
    0.000_000_005_002_007_5,
    -0.000_000_001_181_274_6,
];

/// Stirling's series: ln Γ(1 + a) = (a + ½)·ln a − a + ½·ln 2π + Σ cₖ/a²ᵏ⁺¹, for a ≥ 10.
const STIRLING: [f64; 6] =
    [1.0 / 12.0, -1.0 / 360.0, 1.0 / 1260.0, -1.0 / 1680.0, 1.0 / 1188.0, -691.0 / 360_360.0];

/// η/μ = 1 + η·Σ cₖ·ηᵏ, where η²/2 = μ − ln(1 + μ), for |η| ≤ ½.
const TEMME: [f64; 14] = [
    -1.0 / 3.0,
    1.0 / 12.0,
    -2.0 / 135.0,
    1.0 / 864.0,
    1.0 / 2835.0,
    -139.0 / 777_600.0,
    1.0 / 25_515.0,
    -571.0 / 261_273_600.0,
    -281.0 / 151_559_100.0,
    163_879.0 / 197_522_841_600.0,
    -5221.0 / 29_554_024_500.0,
    5_246_819.0 / 782_190_452_736_000.0,
    5459.0 / 531_972_441_000.0,
    -534_703_531.0 / 122_021_710_626_816_000.0,
];

/// artanh t = t + t³·Σ cₖ·t²ᵏ, for |t| ≤ ¼.
const ARTANH: [f64; 12] = {
    let (mut terms, mut k) = ([0.0; 12], 0);
    while k < terms.len() {
        terms[k] = 1.0 / (2 * k + 3) as f64;
        k += 1;
    }
    terms
};

/// The tables in one float type. It is not part of the public interface.
pub trait Series: Sized + 'static {
    const RECIPROCAL_GAMMA: &'static [Self];
    const STIRLING: &'static [Self];
    const TEMME: &'static [Self];
    const ARTANH: &'static [Self];
}

impl Series for f64 {
    const RECIPROCAL_GAMMA: &'static [Self] = &RECIPROCAL_GAMMA;
    const STIRLING: &'static [Self] = &STIRLING;
    const TEMME: &'static [Self] = &TEMME;
    const ARTANH: &'static [Self] = &ARTANH;
}

impl Series for f32 {
    const RECIPROCAL_GAMMA: &'static [Self] = &first::<10>(&RECIPROCAL_GAMMA);
    const STIRLING: &'static [Self] = &first::<3>(&STIRLING);
    const TEMME: &'static [Self] = &first::<8>(&TEMME);
    const ARTANH: &'static [Self] = &first::<5>(&ARTANH);
}

const fn first<const LEN: usize>(table: &[f64]) -> [f32; LEN] {
    let (mut terms, mut k) = ([0.0; LEN], 0);
    while k < LEN {
        terms[k] = table[k] as f32;
        k += 1;
    }
    terms
}
