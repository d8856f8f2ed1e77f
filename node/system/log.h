#pragma once

#include <cstdio>
#include <string>

namespace takt {

/// Writes one line to standard error. It ignores errors, because the log may be on a full disk.
inline void log_line(const std::string& line) {
  static_cast<void>(std::fputs(("takt: " + line + "\n").c_str(), stderr));
}

}  // namespace takt
