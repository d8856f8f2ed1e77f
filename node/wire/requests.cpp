#include "node/wire/desk.h"
#include "node/wire/jobs.h"
#include "node/wire/orders.h"
#include "node/wire/station.h"

namespace takt::wire {
namespace {

constexpr EnumTable<Verdict, v1::Decide::Verdict, 5> kVerdicts{
    "verdict",
    {{{Verdict::unstarted, v1::Decide::VERDICT_UNSTARTED},
      {Verdict::retry, v1::Decide::VERDICT_RETRY},
      {Verdict::done, v1::Decide::VERDICT_DONE},
      {Verdict::scrap, v1::Decide::VERDICT_SCRAP},
      {Verdict::finished, v1::Decide::VERDICT_FINISHED}}}};

constexpr EnumTable<ChangeMachine::Action, v1::ChangeMachine::Action, 4> kMachineActions{
    "change of a machine",
    {{{ChangeMachine::Action::drain, v1::ChangeMachine::ACTION_DRAIN},
      {ChangeMachine::Action::resume, v1::ChangeMachine::ACTION_RESUME},
      {ChangeMachine::Action::plan_maintenance, v1::ChangeMachine::ACTION_PLAN_MAINTENANCE},
      {ChangeMachine::Action::cancel_maintenance, v1::ChangeMachine::ACTION_CANCEL_MAINTENANCE}}}};

std::string text_in(const std::string& field) {
  return std::string(checked_text(field));
}

void write_add_order(const AddOrder& add, v1::AddOrder& out) {
  out.set_id(text_in(add.id));
  out.set_product(text_in(add.product));
  write_due(add.due, out);
  if (add.due_in) out.set_due_in(add.due_in->micros());
  write_terms(add.terms, out);
  for (const std::string& name : add.done) out.add_done(text_in(name));
}

void write_amendment(const AmendOrder& amend, v1::AmendOrder& out) {
  out.set_id(text_in(amend.id));
  if (amend.due == kNever) out.set_no_due(true);
  write_due(amend.due.value_or(kNever), out);
  if (amend.due_in) out.set_due_in(amend.due_in->micros());
  if (amend.quantity) write_quantity(*amend.quantity, out);
  const auto& [early, late, reject] = amend.costs;
  if (early) out.set_early_cost(*early);
  if (late) out.set_late_cost(*late);
  if (reject) out.set_reject_cost(*reject);
}

struct RequestBodyWriter {
  v1::Request* request;
  Context* context;

  void operator()(const AddOrder& add) const {
    write_add_order(add, *request->mutable_add_order());
  }

  void operator()(const QuoteOrder& body) const {
    write_add_order(body.order, *request->mutable_quote_order());
  }

  void operator()(const AmendOrder& amend) const {
    write_amendment(amend, *request->mutable_amend_order());
  }

  void operator()(const AddOrders& list) const {
    v1::AddOrders& all = *request->mutable_add_orders();
    for (const auto& [order, update] : list.rows) {
      v1::AddOrders::Row& out = *all.add_rows();
      write_add_order(order, *out.mutable_order());
      if (update) write_amendment(*update, *out.mutable_update());
    }
  }

  void operator()(const PauseOrder& pause) const {
    request->mutable_pause_order()->set_id(text_in(pause.id));
    request->mutable_pause_order()->set_resume(!pause.paused);
  }

  void operator()(const ShowOrder& show) const { request->set_show_order(text_in(show.id)); }

  void operator()(const ChangeMachine& change) const {
    v1::ChangeMachine& out = *request->mutable_change_machine();
    out.set_machine(text_in(change.machine));
    out.set_action(kMachineActions.write(change.action));
    write(change.window, *out.mutable_window());
  }

  void operator()(const ListEvents& list) const {
    v1::ListEvents& out = *request->mutable_list_events();
    out.set_since(list.since);
    out.set_order_id(text_in(list.order_id));
    out.set_without_order(list.without_order);
    write(Interval{list.from, list.to}, *out.mutable_window());
    out.set_limit(list.limit);
  }

  void operator()(const AskTimeline& ask) const {
    write(ask.window, *request->mutable_ask_timeline());
  }

  void operator()(const AskSnapshot& ask) const {
    request->mutable_ask_snapshot()->set_plant_only(ask.plant_only);
    request->mutable_ask_snapshot()->set_repool(ask.repool);
  }

  void operator()(const AddUser& add) const { write(add.user, *request->mutable_add_user()); }

  void operator()(const RemoveUser& remove) const {
    request->set_remove_user(text_in(remove.name));
  }

  void operator()(const ListUsers& /*list*/) const { request->mutable_list_users(); }

  void operator()(const PlaceOrder& body) const {
    write(*body.order, *request->mutable_place_order(), *context);
  }
  void operator()(const CancelOrder& cancel) const {
    request->mutable_cancel_order()->mutable_id()->assign(checked_text(cancel.id));
  }
  void operator()(const ListOrders& list) const {
    v1::ListOrders& out = *request->mutable_list_orders();
    out.mutable_id()->assign(checked_text(list.id));
    out.set_from_number(list.from);
    out.set_open_only(list.open_only);
    out.set_with_terms(list.with_terms);
    out.set_search(text_in(list.search));
    out.set_at_risk(list.at_risk);
    out.set_open_since(list.open_since.micros());
    out.set_limit(list.limit);
  }
  void operator()(const AskStatus& /*ask*/) const { request->mutable_ask_status(); }
  void operator()(const FenceMachine& fence) const {
    request->mutable_fence_machine()->mutable_machine()->assign(checked_text(fence.machine));
    request->mutable_fence_machine()->set_epoch(fence.epoch);
  }
  void operator()(const Recover& recover) const {
    v1::Recover& out = *request->mutable_recover();
    out.mutable_agent()->assign(checked_text(recover.agent));
    for (const std::string& name : recover.without) out.add_without()->assign(checked_text(name));
  }
  void operator()(const DecideMany& many) const {
    v1::DecideMany& out = *request->mutable_decide_many();
    for (const Leg& leg : many.legs) write(leg, *out.add_legs());
    out.set_verdict(kVerdicts.write(many.verdict));
  }
  void operator()(const Decide& decide) const {
    write(decide.leg, *request->mutable_decide()->mutable_leg());
    request->mutable_decide()->set_verdict(kVerdicts.write(decide.verdict));
  }
};

DecideMany read_decide_many(const v1::DecideMany& in) {
  DecideMany many{.verdict = kVerdicts.read(in.verdict())};
  for (const v1::Leg& leg : in.legs()) many.legs.push_back(read(leg));
  return many;
}

Recover read_recover(const v1::Recover& in) {
  Recover recover{text_in(in.agent())};
  for (const std::string& name : in.without()) recover.without.push_back(text_in(name));
  return recover;
}

/// A client may give a fraction by its millionths alone.
template <typename In>
bool gives_quantity(const In& in) {
  return in.has_quantity() || in.quantity_millionths() != 0;
}

AddOrder read_add_order(const v1::AddOrder& in) {
  AddOrder add{text_in(in.id()), text_in(in.product()), read_due(in)};
  if (in.has_due_in()) add.due_in = read_duration(in.due_in());
  add.terms = read_terms(in);
  // A client may leave these out, and their defaults are not 0.
  const Terms defaults;
  if (!gives_quantity(in)) add.terms.quantity = defaults.quantity;
  if (!in.has_early_cost()) add.terms.early_cost = defaults.early_cost;
  if (!in.has_late_cost()) add.terms.late_cost = defaults.late_cost;
  for (const std::string& name : in.done()) add.done.push_back(text_in(name));
  return add;
}

AmendOrder read_amendment(const v1::AmendOrder& in) {
  AmendOrder amend{text_in(in.id())};
  if (in.has_due() || in.no_due()) amend.due = read_due(in);
  if (in.has_due_in()) amend.due_in = read_duration(in.due_in());
  if (gives_quantity(in)) amend.quantity = read_quantity(in);
  auto& [early, late, reject] = amend.costs;
  if (in.has_early_cost()) early = read_number(in.early_cost());
  if (in.has_late_cost()) late = read_number(in.late_cost());
  if (in.has_reject_cost()) reject = read_number(in.reject_cost());
  return amend;
}

AddOrders read_order_rows(const v1::AddOrders& in) {
  AddOrders list;
  for (const v1::AddOrders::Row& row : in.rows()) {
    list.rows.push_back({read_add_order(row.order())});
    if (row.has_update()) list.rows.back().update = read_amendment(row.update());
  }
  return list;
}

ListOrders read_list_orders(const v1::ListOrders& in) {
  return {text_in(in.id()),
          in.from_number(),
          in.open_only(),
          in.with_terms(),
          text_in(in.search()),
          in.at_risk(),
          read_time(in.open_since()),
          in.limit()};
}

ListEvents read_list_events(const v1::ListEvents& in) {
  const Interval window = read(in.window());
  return {in.since(), text_in(in.order_id()), window.from, window.to,
          in.limit(), in.without_order()};
}

}  // namespace

void write(const RequestBody& body, v1::Request& out, Context& context) {
  std::visit(RequestBodyWriter{&out, &context}, body);
}

RequestBody read(const v1::Request& in, Context& context) {
  switch (in.petition_case()) {
    case v1::Request::kAddOrder:
      return read_add_order(in.add_order());
    case v1::Request::kPlaceOrder:
      return PlaceOrder{read(in.place_order(), context)};
    case v1::Request::kCancelOrder:
      return CancelOrder{text_in(in.cancel_order().id())};
    case v1::Request::kListOrders:
      return read_list_orders(in.list_orders());
    case v1::Request::kAskStatus:
      return AskStatus();
    case v1::Request::kFenceMachine:
      return FenceMachine{text_in(in.fence_machine().machine()), in.fence_machine().epoch()};
    case v1::Request::kDecide:
      return Decide{read(in.decide().leg()), kVerdicts.read(in.decide().verdict())};
    case v1::Request::kQuoteOrder:
      return QuoteOrder{read_add_order(in.quote_order())};
    case v1::Request::kAmendOrder:
      return read_amendment(in.amend_order());
    case v1::Request::kAddOrders:
      return read_order_rows(in.add_orders());
    case v1::Request::kPauseOrder:
      return PauseOrder{text_in(in.pause_order().id()), !in.pause_order().resume()};
    case v1::Request::kShowOrder:
      return ShowOrder{text_in(in.show_order())};
    case v1::Request::kChangeMachine:
      return ChangeMachine{text_in(in.change_machine().machine()),
                           kMachineActions.read(in.change_machine().action()),
                           read(in.change_machine().window())};
    case v1::Request::kListEvents:
      return read_list_events(in.list_events());
    case v1::Request::kAskTimeline:
      return AskTimeline{read(in.ask_timeline())};
    case v1::Request::kAskSnapshot:
      return AskSnapshot{in.ask_snapshot().plant_only(), in.ask_snapshot().repool()};
    case v1::Request::kAddUser:
      return AddUser{read(in.add_user())};
    case v1::Request::kRemoveUser:
      return RemoveUser{text_in(in.remove_user())};
    case v1::Request::kListUsers:
      return ListUsers();
    case v1::Request::kDecideMany:
      return read_decide_many(in.decide_many());
    case v1::Request::kRecover:
      return read_recover(in.recover());
    case v1::Request::PETITION_NOT_SET:
      break;
  }
  throw WireError("a request is empty, or of an unknown kind");
}

}  // namespace takt::wire
