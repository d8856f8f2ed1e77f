#pragma once

#include <string>

#include "agents/protocol/requests.h"
#include "shop/input_error.h"

namespace takt {

/// Refuses a client's request. It is thrown before anything has been changed.
class Refusal : public InputError {
 public:
  explicit Refusal(const std::string& reason, RefusalKind kind = RefusalKind::invalid,
                   bool try_later = false)
      : InputError({}, reason), kind_(kind), try_later_(try_later) {}

  /// Writes any `InputError` into the answer.
  static void describe(const InputError& error, Answer& answer) {
    answer.refusal = error.what();
    if (const auto* refusal = dynamic_cast<const Refusal*>(&error)) {
      answer.refusal_kind = refusal->kind_;
      answer.try_later = refusal->try_later_;
    }
  }

 private:
  RefusalKind kind_;
  bool try_later_;
};

}  // namespace takt
