#include "node/wire/desk.h"
#include "node/wire/jobs.h"
#include "node/wire/orders.h"

namespace takt::wire {
namespace {

constexpr EnumTable<Verdict, v1::Decide::Verdict, 4> kVerdicts{
    "verdict",
    {{{Verdict::unstarted, v1::Decide::VERDICT_UNSTARTED},
      {Verdict::retry, v1::Decide::VERDICT_RETRY},
      {Verdict::done, v1::Decide::VERDICT_DONE},
      {Verdict::scrap, v1::Decide::VERDICT_SCRAP}}}};

struct RequestBodyWriter {
  v1::Request* request;
  Context* context;

  void operator()(const AddOrder& add) const {
    v1::AddOrder& out = *request->mutable_add_order();
    out.mutable_id()->assign(checked_text(add.id));
    out.mutable_product()->assign(checked_text(add.product));
    write_due(add.due, out);
    if (add.due_in) out.set_due_in(add.due_in->micros());
    write_terms(add.terms, out);
  }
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
  }
  void operator()(const AskStatus& /*ask*/) const { request->mutable_ask_status(); }
  void operator()(const FenceMachine& fence) const {
    request->mutable_fence_machine()->mutable_machine()->assign(checked_text(fence.machine));
    request->mutable_fence_machine()->set_epoch(fence.epoch);
  }
  void operator()(const Decide& decide) const {
    write(decide.leg, *request->mutable_decide()->mutable_leg());
    request->mutable_decide()->set_verdict(kVerdicts.write(decide.verdict));
  }
};

AddOrder read_add_order(const v1::AddOrder& in) {
  AddOrder add{std::string(checked_text(in.id())), std::string(checked_text(in.product())),
               read_due(in)};
  if (in.has_due_in()) add.due_in = read_duration(in.due_in());
  add.terms = read_terms(in);
  // A client may leave these out, and their defaults are not 0.
  const Terms defaults;
  if (!in.has_quantity()) add.terms.quantity = defaults.quantity;
  if (!in.has_early_cost()) add.terms.early_cost = defaults.early_cost;
  if (!in.has_late_cost()) add.terms.late_cost = defaults.late_cost;
  return add;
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
      return CancelOrder{std::string(checked_text(in.cancel_order().id()))};
    case v1::Request::kListOrders:
      return ListOrders{std::string(checked_text(in.list_orders().id())),
                        in.list_orders().from_number(), in.list_orders().open_only(),
                        in.list_orders().with_terms()};
    case v1::Request::kAskStatus:
      return AskStatus();
    case v1::Request::kFenceMachine:
      return FenceMachine{std::string(checked_text(in.fence_machine().machine())),
                          in.fence_machine().epoch()};
    case v1::Request::kDecide:
      return Decide{read(in.decide().leg()), kVerdicts.read(in.decide().verdict())};
    case v1::Request::PETITION_NOT_SET:
      break;
  }
  throw WireError("a request is empty, or of an unknown kind");
}

}  // namespace takt::wire
