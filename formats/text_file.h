#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "shop/input_error.h"

// Reads users' files, and decodes them to UTF-8.
namespace takt {

/// The size limit of an input file, in bytes.
inline constexpr std::size_t kMaxFileBytes = std::size_t{512} << 20U;

/// Returns the bytes of a file or a pipe. It throws `InputError` if they cannot be read, or exceed
/// `kMaxFileBytes`. If another file named this one, `named_at` gives the error that location.
std::string read_file(const std::string& path, const SourceLocation& named_at = {});

/// Converts UTF-16 or UTF-32 to UTF-8. It returns nothing if `bytes` are in neither. What is not a
/// character becomes invalid UTF-8.
std::optional<std::string> wide_text_as_utf8(std::string_view bytes);

/// Converts UTF-8, UTF-16 or UTF-32 to UTF-8 with no byte-order mark, and with "\n" for every line
/// break. It throws `InputError` for any other encoding, because a code page can only be guessed.
/// `path` is used in errors.
std::string decode_text(std::string_view bytes, const std::string& path);

}  // namespace takt
