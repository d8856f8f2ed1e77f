#include "node/wire/station.h"

#include "node/wire/controller.h"
#include "node/wire/hints.h"

namespace takt::wire {
namespace {

constexpr EnumTable<UserRole, v1::User::Role, 3> kWireRoles{
    "role",
    {{{UserRole::viewer, v1::User::ROLE_VIEWER},
      {UserRole::station_operator, v1::User::ROLE_OPERATOR},
      {UserRole::planner, v1::User::ROLE_PLANNER}}}};

}  // namespace

void write_body(const AskJobs& /*ask*/, v1::Letter& letter) {
  letter.mutable_ask_jobs();
}

void write_body(const JobList& list, v1::Letter& letter, Context& context) {
  v1::JobList& all = *letter.mutable_job_list();
  for (const ListedJob& listed : *list.jobs) {
    v1::JobList::Entry& out = *all.add_jobs();
    out.set_order(listed.job.order);
    out.set_part(listed.job.part);
    out.set_revision(listed.revision);
    write(listed.label, *out.mutable_label(), context.names);
    write(listed.ticket, *out.mutable_ticket(), context.names);
  }
}

JobList read(const v1::JobList& in, NameResolver& names) {
  auto jobs = std::make_shared<std::vector<ListedJob>>();
  for (const v1::JobList::Entry& entry : in.jobs()) {
    jobs->push_back({{entry.order(), entry.part()},
                     entry.revision(),
                     read(entry.label(), names),
                     read(entry.ticket(), names)});
  }
  return {std::move(jobs)};
}

void write_body(const Pick& pick, v1::Letter& letter) {
  letter.mutable_pick()->mutable_order_id()->assign(checked_text(pick.order_id));
  letter.mutable_pick()->mutable_operation()->assign(checked_text(pick.operation));
}

Pick read(const v1::Pick& in) {
  return {std::string(checked_text(in.order_id())), std::string(checked_text(in.operation()))};
}

void write(const User& user, v1::User& out) {
  out.mutable_name()->assign(checked_text(user.name));
  out.set_role(kWireRoles.write(user.role));
  out.mutable_token_hash()->assign(checked_text(user.token_hash));
}

User read(const v1::User& in) {
  return {std::string(checked_text(in.name())), kWireRoles.read(in.role()),
          std::string(checked_text(in.token_hash()))};
}

void write_body(const UserList& list, v1::Letter& letter) {
  write(list, *letter.mutable_user_list());
}

void write(const UserList& list, v1::UserList& out) {
  out.set_version(list.version);
  for (const User& user : list.users) write(user, *out.add_users());
}

UserList read(const v1::UserList& in) {
  UserList list{in.version()};
  for (const v1::User& user : in.users()) list.users.push_back(read(user));
  return list;
}

}  // namespace takt::wire
