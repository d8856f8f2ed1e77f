#pragma once

#include <string>
#include <string_view>

namespace takt {

/// Returns 128 random bits from the kernel, in hexadecimal. It throws `std::system_error`.
std::string random_secret();

/// Returns the SHA-256 of a secret, in hexadecimal. A random secret is too long to guess, so it
/// needs no salt and no slow hash.
std::string hash_of_secret(std::string_view secret);

/// Compares in a time that does not reveal how much of a guess was correct.
bool is_same_hash(std::string_view left, std::string_view right);

}  // namespace takt
