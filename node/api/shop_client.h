#pragma once

#include <functional>
#include <list>
#include <memory>
#include <optional>
#include <set>
#include <stdexcept>
#include <string>

#include "node/api/order_requests.h"
#include "node/storage/state_directory.h"
#include "node/transport/dialer.h"
#include "node/wire/codec.h"

namespace takt {

/// The shop has not answered in time, or has only asked to try again later.
class ShopUnavailable : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A blocking client of a running shop. It repeats each request until it is answered. One thread at
/// a time may use it. If the coordinator has a standby, both processes get each request, and the
/// one that does not hold the lease asks to try later.
///
/// Calls throw `InputError` for a request that is refused, and `ShopUnavailable` if no answer
/// comes in time. The request may then have been carried out or not, and it is safe to repeat.
class ShopClient {
 public:
  struct Options {
    /// It limits the wait for each request, for a fence, and for a machine to confirm a change.
    Duration timeout;
    std::string user;  ///< Who asks, for the history.
    /// It gets each different note of the answers once, and the reason why the shop is read-only.
    std::function<void(const std::string&)> on_note;
  };

  /// Chooses among the jobs in doubt. A field that is empty leaves none out.
  struct DoubtChoice {
    std::vector<std::string> orders;
    std::string operation;
    std::string machine;
    bool all = false;  ///< If it is not set, exactly one job of each order must fit.
  };

  /// It throws `InputError` if `state` has no valid cluster configuration or client key.
  ShopClient(const StateDirectory& state, Options options);

  const ClusterConfig& cluster() const { return cluster_; }
  Duration timeout() const { return options_.timeout; }
  /// The names behind the ids in all answers so far.
  const Names& names() const { return codec_.names(); }

  Answer ask(RequestBody body);
  /// Places the orders, and returns one answer with an order for each row. If one is refused, those
  /// before it stay placed. An id that is taken adds nothing, so it is safe to add a list again.
  Answer add_all(const OrderList& list);
  /// Amends an order. It first turns `due_in` into a date, so that a resend changes nothing.
  Answer amend(AmendOrder amend);
  /// Returns the shop's status once the machine has confirmed the change. If the machine is silent
  /// or slow, it returns without that, and gives a note.
  Answer change_machine(const ChangeMachine& change);
  /// Fetches every page, and returns the orders in one answer.
  Answer list(ListOrders list);
  /// Fences a machine, and returns the shop's status when the fence is complete. Unless `force` is
  /// set, the machine must be silent.
  Answer fence(const std::string& machine, bool force);
  /// Gives the verdict on the chosen jobs in one commit, and returns them.
  std::vector<Doubt> decide(const DoubtChoice& choice, Verdict verdict);

  /// Lets `length` pass, and keeps the connection alive meanwhile.
  void idle(Duration length);
  /// Passes a remark to `Options::on_note`, unless it has already done so.
  void note(const std::string& text);

 private:
  /// Like `ask`, but it returns a lasting refusal.
  Answer exchange(RequestBody body);
  void send(const std::string& frame);
  void receive(std::string_view frame);
  /// Runs the loop until `done` returns true, but no longer than `limit`.
  void wait(Duration limit, const std::function<bool()>& done);

  ClusterConfig cluster_;
  Options options_;
  std::set<std::string> given_notes_;
  KeyPair keys_;
  Codec codec_;
  EventLoop loop_;
  Timer timer_;
  /// One for each process of the coordinator. They connect at the first request. A command that
  /// ends early for a bad option would otherwise break off a handshake, which the coordinator
  /// counts as a refused caller.
  std::list<Dialer> desks_;
  /// It starts at random, because the server takes identical frames for one request.
  std::uint64_t token_;
  std::shared_ptr<const Answer> answer_;
};

}  // namespace takt
