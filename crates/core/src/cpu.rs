/// Runs `work` compiled for AVX2 and BMI2 if this processor has them. AVX-512 gains nothing more.
///
/// Only code that is inlined into `work` gains. The results are the same either way: the solvers
/// use integers and basic float operations, which Rust never fuses or reorders.
#[inline(always)]
pub(crate) fn with_best_instructions<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    {
        #[target_feature(enable = "avx2,bmi2")]
        fn with_avx2<T>(work: impl FnOnce() -> T) -> T {
            work()
        }

        if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("bmi2") {
            // SAFETY: both features have just been detected.
            return unsafe { with_avx2(work) };
        }
    }
    work()
}
