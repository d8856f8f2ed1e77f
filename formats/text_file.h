#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "shop/input_error.h"

namespace takt {

inline constexpr std::size_t kLargestFile = std::size_t{512} << 20U;

/// The bytes of a file or pipe. It throws `InputError`, at `named_at` if another file named it.
std::string read_file(const std::string& path, const SourceLocation& named_at = {});

/// UTF-8 or UTF-16 as UTF-8, with no byte-order mark and every line ending in "\n". Any other
/// encoding is an `InputError`, since a code page can only be guessed.
std::string decode_text(std::string_view bytes, const std::string& path);

}  // namespace takt
