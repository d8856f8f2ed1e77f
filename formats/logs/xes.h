#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "formats/sheets/sheet.h"

// Reads an event log in XES (IEEE 1849), the format of process-mining programs.
namespace takt {

/// The limit on the size of an XES file after it is unpacked.
inline constexpr std::size_t kMaxXesBytes = std::size_t{4} << 30U;
/// The limit on the number of different attribute keys.
inline constexpr std::size_t kMaxXesKeys = 1000;
/// The heading of the column that names the trace of each event.
inline constexpr std::string_view kXesTraceHeading = "case:concept:name";

/// Returns nothing if the file is not XES. Otherwise it returns a row of headings, and a row for
/// each event. The headings are the keys of the attributes, with "case:" before those of a trace.
/// Nested attributes, lists and global defaults are left out.
///
/// The file may be packed. It throws `InputError` if the file is damaged or exceeds a limit.
std::optional<Sheet> read_xes(std::string_view bytes, const std::string& path);

}  // namespace takt
