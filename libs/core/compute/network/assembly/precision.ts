/** The type that the kernel computes in. The build compiles it once as f64 and once as f32. */
export type Real = f64;
