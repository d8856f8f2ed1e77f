#include "node/wire/recovery.h"

#include "node/wire/custody.h"
#include "node/wire/facts.h"
#include "node/wire/jobs.h"

namespace takt::wire {
namespace {

constexpr EnumTable<JournalFault::Reason, v1::JournalFault::Reason, 4> kFaultReasons{
    "fault of a journal",
    {{{JournalFault::Reason::missing, v1::JournalFault::REASON_MISSING},
      {JournalFault::Reason::damaged, v1::JournalFault::REASON_DAMAGED},
      {JournalFault::Reason::stale, v1::JournalFault::REASON_STALE},
      {JournalFault::Reason::restored, v1::JournalFault::REASON_RESTORED}}}};

}  // namespace

void write(const JournalPosition& position, v1::JournalPosition& out) {
  out.set_run(position.run);
  out.set_changes(position.changes);
}

JournalPosition read(const v1::JournalPosition& in) {
  return {in.run(), in.changes()};
}

void write(const JournalHeader& header, v1::JournalHeader& out) {
  out.set_generation(header.generation);
  if (header.position) write(header.position, *out.mutable_position());
  if (header.ancestor) write(header.ancestor, *out.mutable_ancestor());
  if (header.seen) write(header.seen, *out.mutable_seen());
}

JournalHeader read(const v1::JournalHeader& in) {
  return {in.generation(), read(in.position()), read(in.ancestor()), read(in.seen())};
}

void write(const JournalFault& fault, v1::JournalFault& out, const NameResolver& names) {
  out.set_reason(kFaultReasons.write(fault.reason));
  out.mutable_detail()->assign(checked_text(fault.detail));
  if (fault.witness) out.set_witness(fault.witness->text(names.all()));
  out.set_epoch(fault.epoch);
}

JournalFault read(const v1::JournalFault& in, NameResolver& names) {
  return {kFaultReasons.read(in.reason()), std::string(checked_text(in.detail())),
          in.witness().empty() ? std::nullopt : std::optional(names.address(in.witness())),
          in.epoch()};
}

void write_body(const JournalStatus& status, v1::Letter& letter, Context& context) {
  v1::JournalStatus& out = *letter.mutable_journal_status();
  write(status.header, *out.mutable_header());
  out.set_epoch(status.epoch);
  if (status.fault) write(*status.fault, *out.mutable_fault(), context.names);
  out.set_surveyed(status.surveyed);
}

JournalStatus read(const v1::JournalStatus& in, NameResolver& names) {
  return {read(in.header()), in.epoch(),
          in.has_fault() ? std::optional(read(in.fault(), names)) : std::nullopt, in.surveyed()};
}

void write_body(const Survey& survey, v1::Letter& letter) {
  letter.mutable_survey()->set_generation(survey.generation);
  letter.mutable_survey()->set_first(survey.first);
}

void write_body(const Inventory& inventory, v1::Letter& letter, Context& context) {
  v1::Inventory& out = *letter.mutable_inventory();
  out.set_generation(inventory.generation);
  out.set_run(inventory.run);
  out.set_first(inventory.first);
  out.set_total(inventory.total);
  for (const Fact& fact : inventory.page->facts) {
    v1::Fact written;
    write(fact, written, context);
    out.add_facts(serialize(written));
  }
}

Inventory read(const v1::Inventory& in, Context& context) {
  auto page = std::make_shared<FactList>();
  for (const std::string& bytes : in.facts()) {
    const auto fact = parse<v1::Fact>(bytes);
    require(!fact.outgoing().contents().has_inventory(), "an inventory contains another");
    page->facts.push_back(read(fact, context));
  }
  return {in.generation(), in.run(), in.first(), in.total(), std::move(page)};
}

void write(const Resume& resume, v1::Resume& out, const NameResolver& names) {
  out.set_generation(resume.generation);
  out.set_keeps_jobs(resume.keeps_jobs);
  out.set_preamble(resume.preamble);
  write(resume.epochs, *out.mutable_epochs(), names);
}

void write_body(const Resume& resume, v1::Letter& letter, Context& context) {
  write(resume, *letter.mutable_resume(), context.names);
}

Resume read(const v1::Resume& in, NameResolver& names) {
  return {in.generation(), in.keeps_jobs(), in.preamble(), read(in.epochs(), names)};
}

void write_body(const Dispatched& dispatched, v1::Letter& letter, Context& context) {
  v1::Dispatched& out = *letter.mutable_dispatched();
  out.set_machine(context.names(dispatched.machine));
  out.set_started(dispatched.started);
  write(*dispatched.job, *out.mutable_job(), context);
}

void write(const RecoveryReport& report, v1::RecoveryReport& out, const NameResolver& names) {
  out.set_generation(report.generation);
  out.set_time(report.time.micros());
  for (const Address agent : report.recovered) out.add_recovered(agent.text(names.all()));
  for (const MachineId machine : report.fenced) out.add_fenced(names(machine));
  out.set_rebuilt_jobs(report.rebuilt_jobs);
  out.set_doubted_jobs(report.doubted_jobs);
  out.set_rebuilt_orders(report.rebuilt_orders);
  out.set_orders_may_be_missing(report.orders_may_be_missing);
  for (const std::string& id : report.abandoned_orders) out.add_abandoned_orders(id);
  for (const std::string& text : report.unknown) out.add_unknown()->assign(checked_text(text));
}

RecoveryReport read(const v1::RecoveryReport& in, NameResolver& names) {
  RecoveryReport report{
      .generation = in.generation(),
      .time = read_time(in.time()),
      .rebuilt_jobs = in.rebuilt_jobs(),
      .doubted_jobs = in.doubted_jobs(),
      .rebuilt_orders = in.rebuilt_orders(),
      .orders_may_be_missing = in.orders_may_be_missing(),
      .abandoned_orders = {in.abandoned_orders().begin(), in.abandoned_orders().end()},
      .unknown = {in.unknown().begin(), in.unknown().end()}};
  for (const std::string& agent : in.recovered()) report.recovered.push_back(names.address(agent));
  for (const std::string& machine : in.fenced()) report.fenced.push_back(names.machine(machine));
  return report;
}

}  // namespace takt::wire
