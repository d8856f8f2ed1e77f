#pragma once

#include <string>
#include <string_view>

// Compares text that people typed, where different characters may look the same.
namespace takt {

/// Returns a key that is equal for names which differ only in case, in Unicode form or width
/// (NFKC), in the kind or number of their spaces, in the kind of their dashes, or in invisible
/// characters. It has no space at either end. Accents and punctuation still count. Bytes that are
/// not UTF-8 become U+FFFD.
std::string fold_name(std::string_view name);

/// Like `fold_name`, but it also writes the digits of every script as 0 to 9.
std::string fold_digits(std::string_view text);

/// Removes every kind of space, and invisible characters, from both ends.
std::string_view trim_blanks(std::string_view text);

bool is_ascii(std::string_view text);

}  // namespace takt
