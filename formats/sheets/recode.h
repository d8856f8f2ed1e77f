#pragma once

#include <optional>
#include <string>
#include <string_view>

// Converts between encodings, with iconv.
namespace takt {

/// Returns nothing if an encoding is unknown, or the bytes cannot be converted.
std::optional<std::string> recode(std::string bytes, const char* from, const char* to);

/// Reads `bytes` as UTF-8, except that each byte that is not UTF-8 is read as Windows-1252.
std::string with_stray_bytes_recoded(std::string_view bytes);

}  // namespace takt
