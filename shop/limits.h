#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

// Limits on what users may write. They apply both to files and to requests to a running shop.
namespace takt {

/// The length of the longest name, in bytes.
inline constexpr std::size_t kLongestName = 255;
/// The limit on a cost, a rate, a weight, a quantity or a count.
inline constexpr std::int64_t kMaxNumber = 1'000'000'000;

/// Whether `text` can be a name: not blank, not too long, and UTF-8 with no control character.
bool is_name(std::string_view text);

}  // namespace takt
