//! All that depends on the operating system. It holds no rule of the product.

pub mod stream;
