#include "agents/protocol/recovery_messages.h"

#include <array>

namespace takt {

std::string JournalFault::text(const Names& names) const {
  static constexpr std::array kTexts{"its journal is missing", "its journal is damaged",
                                     "its journal is new or an old copy",
                                     "its journal was restored from a backup"};
  std::string text = kTexts.at(static_cast<std::size_t>(reason));
  if (witness) text += ", as " + witness->text(names) + " remembers more";
  return detail.empty() ? text : text + ": " + detail;
}

std::string_view name_of(JournalFault::Reason reason) {
  static constexpr std::array kReasonNames{"missing", "damaged", "stale", "restored"};
  return kReasonNames.at(static_cast<std::size_t>(reason));
}

}  // namespace takt
