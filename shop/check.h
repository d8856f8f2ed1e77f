#pragma once

#include <stdexcept>

// The assertion macro `TAKT_CHECK`, and the exception that it throws.
namespace takt {

/// A `TAKT_CHECK` has failed, so the program has a bug. Code must not catch it and carry on, as its
/// state can no longer be trusted. `HostedAgent` commits and sends nothing more after one.
class InvariantError : public std::logic_error {
 public:
  using std::logic_error::logic_error;
};

/// Throws the `InvariantError` of a failed `TAKT_CHECK`.
[[noreturn, gnu::cold]] void fail_check(const char* invariant, const char* condition,
                                        const char* file, int line);

}  // namespace takt

/// Asserts an invariant, in every build. `invariant` states what must be true, such as "a job has
/// one holder". If `condition` is false, it throws an `InvariantError` that names the invariant.
///
/// It is only for bugs in this program. A bad file or a malformed message must never fail
/// a check: refuse those with `InputError` or `WireError`, or ignore them.
#define TAKT_CHECK(condition, invariant) \
  ((condition) ? void() : ::takt::fail_check(invariant, #condition, __FILE__, __LINE__))
