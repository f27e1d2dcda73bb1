//! What can go wrong on the way to a GPU and back.

/// Why a [`GpuDecoder`](crate::GpuDecoder) could not be made or could not decode.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum GpuError {
    /// The machine has no usable adapter.
    #[error(
        "no Vulkan, Metal or DX12 adapter was found; install a GPU driver, or decode on the CPU"
    )]
    NoAdapter,
    /// The code has a precoder.
    #[error("the GPU decoder cannot honour a precoder; decode on the CPU")]
    Precoded,
    /// The device cannot run this many threads a frame.
    #[error("{threads} threads per frame is out of range; on this device use 1 to {max}")]
    #[non_exhaustive]
    ThreadsPerFrame {
        /// The number asked for.
        threads: usize,
        /// The most that the device allows.
        max: usize,
    },
    /// The device cannot take this many frames in one dispatch.
    #[error(
        "{frames} frames per dispatch is out of range; for this code on this device use 1 to {max}"
    )]
    #[non_exhaustive]
    FramesPerDispatch {
        /// The number asked for.
        frames: usize,
        /// The most that the device allows for this code.
        max: usize,
    },
    /// A frame's α and β do not fit in workgroup memory.
    #[error(
        "this code needs {needed} bytes of workgroup memory and the device has {available}; \
         use global memory"
    )]
    #[non_exhaustive]
    WorkgroupMemory {
        /// The bytes that a frame needs.
        needed: usize,
        /// The bytes that a workgroup has.
        available: usize,
    },
    /// A software device would stop the shader before a frame in workgroup memory is decoded.
    #[error(
        "this software device caps a shader's loops, and cannot finish a frame in workgroup \
         memory with {threads} threads per frame; use more threads or global memory"
    )]
    #[non_exhaustive]
    LoopLimit {
        /// The threads per frame.
        threads: usize,
    },
    /// A single frame is past the device's largest buffer.
    #[error(
        "a frame of N = {n} does not fit in this device's largest buffer, {max_bytes} bytes; \
         decode on the CPU"
    )]
    #[non_exhaustive]
    CodeTooLong {
        /// The code's length.
        n: usize,
        /// The size of the device's largest buffer.
        max_bytes: usize,
    },
    /// The input does not end on a frame's boundary.
    #[error("{actual} LLRs are no whole number of frames; pass a multiple of N = {n}")]
    #[non_exhaustive]
    PartialFrame {
        /// The number of LLRs passed.
        actual: usize,
        /// The length of a frame.
        n: usize,
    },
    /// The output's length does not match the number of frames.
    #[error("the output has {actual} bytes; pass {expected} for these frames")]
    #[non_exhaustive]
    Length {
        /// The number of bytes passed.
        actual: usize,
        /// The number of bytes that the messages take.
        expected: usize,
    },
    /// `passed` does not have one value for each frame.
    #[error("`passed` has {actual} values; pass one for each of the {frames} frames")]
    #[non_exhaustive]
    PassedLength {
        /// The number of values passed.
        actual: usize,
        /// The number of frames.
        frames: usize,
    },
    /// Some frames failed their CRC. Every frame has been decoded, and its best guess written.
    #[error("{failures} of {frames} frames failed their CRC; decode_batch_checked says which")]
    #[non_exhaustive]
    Crc {
        /// The number of frames that failed.
        failures: usize,
        /// The number of frames decoded.
        frames: usize,
    },
    /// The device was lost, ran out of memory, or refused or dropped the work. A decoder that has
    /// returned this returns it from then on.
    #[error(
        "the GPU failed ({reason}); try a new decoder with fewer frames per dispatch, \
         or decode on the CPU"
    )]
    #[non_exhaustive]
    Device {
        /// What the driver reported.
        reason: String,
    },
}

impl GpuError {
    /// A device failure, on one line: wgpu's reports take several.
    pub(crate) fn device(reason: &dyn std::fmt::Display) -> Self {
        Self::Device { reason: reason.to_string().split_whitespace().collect::<Vec<_>>().join(" ") }
    }
}
