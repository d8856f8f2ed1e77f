#include "node/wire/controller.h"

namespace takt::wire {

namespace {

constexpr EnumTable<WorkReport::Phase, v1::WorkReport::Phase, 4> kWorkPhases{
    "phase of an attempt",
    {{{WorkReport::Phase::shown, v1::WorkReport::PHASE_SHOWN},
      {WorkReport::Phase::running, v1::WorkReport::PHASE_RUNNING},
      {WorkReport::Phase::paused, v1::WorkReport::PHASE_PAUSED},
      {WorkReport::Phase::recalled, v1::WorkReport::PHASE_RECALLED}}}};

template <typename Out>
void write_work_report(const std::shared_ptr<const WorkReport>& work, Out& message) {
  if (!work) return;
  v1::WorkReport& out = *message.mutable_work();
  out.set_phase(kWorkPhases.write(work->phase));
  out.set_since_start(work->since_start.micros());
  out.set_since_end(work->since_end.micros());
  out.set_worked(work->worked.micros());
  if (work->made) {
    out.set_made(work->made->rounded_up());
    out.set_made_millionths(millionths_if_fraction(*work->made));
  }
  write_scrapped(work->scrapped, out);
  out.mutable_started_by()->assign(checked_text(work->started_by));
  out.mutable_user()->assign(checked_text(work->user));
}

template <typename In>
std::shared_ptr<const WorkReport> read_work_report(const In& message) {
  if (!message.has_work()) return nullptr;
  const v1::WorkReport& in = message.work();
  std::optional<Quantity> made;
  if (in.has_made() || in.made_millionths() != 0)
    made = read_quantity(in.made(), in.made_millionths());
  const Quantity scrapped = read_scrapped(in);
  require(scrapped >= 0 && made.value_or(1) > 0,
          "an attempt reports {} pieces made and {} scrapped", made.value_or(0).text(),
          scrapped.text());
  return std::make_shared<WorkReport>(
      WorkReport{kWorkPhases.read(in.phase()), read_duration(in.since_start()),
                 read_duration(in.since_end()), read_duration(in.worked()), made, scrapped,
                 std::string(checked_text(in.started_by())), std::string(checked_text(in.user()))});
}

}  // namespace

void write(const Label& label, v1::Start::Label& out, const NameResolver& names) {
  out.mutable_order_id()->assign(checked_text(label.order_id));
  out.mutable_operation()->assign(checked_text(label.operation));
  out.set_stage(names(label.stage));
  out.set_family(names(label.family));
  write_quantity(label.quantity, out);
  if (label.fatigue) out.set_fatigue(*label.fatigue);
  if (label.recovery) out.set_recovery(*label.recovery);
  out.set_product(names(label.product));
  write_due(label.due, out);
}

Label read(const v1::Start::Label& in, NameResolver& names) {
  Label label{std::string(checked_text(in.order_id())), std::string(checked_text(in.operation())),
              names.stage(in.stage()), names.family_or_none(in.family())};
  label.quantity = read_quantity(in);
  if (in.has_fatigue()) label.fatigue = read_number(in.fatigue());
  if (in.has_recovery()) label.recovery = read_number(in.recovery());
  label.product = names.product_or_none(in.product());
  label.due = read_due(in);
  return label;
}

void write_body(const Start& start, v1::Letter& letter, Context& context) {
  write(start, *letter.mutable_start(), context.names);
}

void write(const Start& start, v1::Start& out, const NameResolver& names) {
  out.set_sequence(start.sequence);
  out.set_order(start.job.order);
  out.set_part(start.job.part);
  out.set_operation(start.operation);
  out.set_attempt(start.attempt);
  out.set_setup(start.setup.micros());
  out.set_time(start.time.micros());
  if (start.label) write(*start.label, *out.mutable_label(), names);
}

Start read(const v1::Start& in, NameResolver& names) {
  require(in.attempt() >= 1, "a start's attempts count from 1");
  return {.sequence = in.sequence(),
          .job = {in.order(), in.part()},
          .operation = in.operation(),
          .attempt = in.attempt(),
          .setup = read_duration(in.setup()),
          .time = read_duration(in.time()),
          .label = in.has_label() ? std::make_shared<Label>(read(in.label(), names)) : nullptr};
}

void write_body(const Query& query, v1::Letter& letter) {
  v1::Query& out = *letter.mutable_query();
  out.set_token(query.token);
  out.set_confirmed(query.confirmed);
  out.set_withdrawn(query.withdrawn);
  out.set_recalled(query.recalled);
}

void write_body(const DeviceProblem& problem, v1::Letter& letter) {
  letter.mutable_device_problem()->mutable_description()->assign(checked_text(problem.description));
}

void write_body(const Started& started, v1::Letter& letter) {
  letter.mutable_started()->set_sequence(started.sequence);
  write_work_report(started.work, *letter.mutable_started());
}

Started read(const v1::Started& in) {
  return {in.sequence(), read_work_report(in)};
}

void write_body(const Done& done, v1::Letter& letter) {
  v1::Done& out = *letter.mutable_done();
  out.set_sequence(done.sequence);
  out.set_needs_rework(done.needs_rework);
  out.set_rework_time(done.rework_time.micros());
  out.set_failed(done.failed);
  write_work_report(done.work, out);
}

Done read(const v1::Done& in) {
  return {in.sequence(), in.needs_rework(), read_duration(in.rework_time()), in.failed(),
          read_work_report(in)};
}

void write_body(const Down& down, v1::Letter& letter) {
  v1::Down& out = *letter.mutable_down();
  out.set_cause(kConditions.write(down.cause));
  out.set_repair(down.repair.micros());
}

Down read(const v1::Down& in) {
  require(in.cause() != v1::CONDITION_UP, "a Down message has no cause");
  return {kConditions.read(in.cause()), read_duration(in.repair())};
}

void write_body(const Up& /*up*/, v1::Letter& letter) {
  letter.mutable_up();
}

void write_body(const State& state, v1::Letter& letter) {
  v1::State& out = *letter.mutable_state();
  out.set_sequence(state.sequence);
  out.set_busy(state.busy);
  out.set_condition(kConditions.write(state.condition));
  out.set_repair(state.repair.micros());
  out.set_token(state.token);
  out.set_needs_rework(state.needs_rework);
  out.set_rework_time(state.rework_time.micros());
  out.set_failed(state.failed);
  write_work_report(state.work, out);
  out.set_station(state.is_station);
  out.set_users_version(state.users_version);
}

State read(const v1::State& in) {
  return {in.sequence(),
          in.busy(),
          kConditions.read(in.condition()),
          read_duration(in.repair()),
          in.token(),
          in.needs_rework(),
          read_duration(in.rework_time()),
          in.failed(),
          read_work_report(in),
          in.station(),
          in.users_version()};
}

}  // namespace takt::wire
