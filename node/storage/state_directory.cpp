#include "node/storage/state_directory.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>
#include <system_error>
#include <thread>

#include "formats/text_file.h"
#include "node/storage/file_owner.h"
#include "node/system/event_loop.h"
#include "node/system/secrets.h"
#include "report/staged_files.h"
#include "shop/random.h"
#include "shop/text.h"

namespace takt {
namespace {

namespace fs = std::filesystem;

constexpr const char* kStandbysFile = "standbys.json";
constexpr const char* kTokenFile = "token";
constexpr std::size_t kMinTokenLength = 12;
constexpr std::size_t kMaxFolderNameLength = 200;
constexpr Duration kLockTimeout = kSecond;

/// Turns "stage/mill 2" into "stage-mill%202". No name can give a path outside the directory.
std::string folder_name(std::string_view peer_name) {
  const std::size_t slash = peer_name.find('/');
  std::string name;
  for (std::size_t i = 0; i < peer_name.size(); ++i) {
    const auto byte = static_cast<unsigned char>(peer_name[i]);
    const bool plain = std::isalnum(byte) != 0 || byte == '-' || byte == '_';
    name += i == slash ? "-" : plain ? std::string(1, peer_name[i]) : fmt::format("%{:02X}", byte);
  }
  if (name.size() <= kMaxFolderNameLength) return name;
  return fmt::format("{}~{:016x}", name.substr(0, kMaxFolderNameLength),
                     Random(0).of(peer_name).bits());
}

void sync_file_system(const fs::path& path) {
  const int directory = open(path.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  const int error = directory < 0 || syncfs(directory) != 0 ? errno : 0;
  close(directory);
  if (error != 0)
    throw std::system_error(error, std::generic_category(), "cannot write " + path.string());
}

}  // namespace

KeyPair NodeDirectory::create() const {
  fs::create_directories(path_);
  fs::permissions(path_, fs::perms::owner_all);
  KeyPair keys = KeyPair::generate();
  write_secret(kSecretKey, keys.secret_key);
  return keys;
}

void NodeDirectory::create_token() const {
  if (fs::exists(path_ / kTokenFile)) return;
  write_secret(kTokenFile, random_secret());
}

void NodeDirectory::write_secret(const std::string& name, const std::string& secret) const {
  write(name, secret + "\n");
  fs::permissions(path_ / name, fs::perms::owner_read | fs::perms::owner_write);
}

std::string NodeDirectory::read_secret(const std::string& file) const {
  const std::string path = path_ / file;
  const std::string text = decode_text(read_file(path), path);
  return text.substr(0, text.find('\n'));
}

std::string NodeDirectory::token() const {
  std::string token(trim(read_secret(kTokenFile)));
  if (token.size() >= kMinTokenLength) return token;
  throw InputError({path_ / kTokenFile},
                   fmt::format("a token needs at least {} characters", kMinTokenLength));
}

void NodeDirectory::write(const std::string& name, std::string_view bytes) const {
  StagedFiles files(path_);
  files.add(name, bytes);
  files.commit();
  give_to_directory_owner(path_ / name);
}

KeyPair NodeDirectory::keys() const {
  const std::string secret(trim(read_secret(kSecretKey)));
  if (!is_key(secret))
    throw InputError({path_ / kSecretKey},
                     "this is not a secret key, which is 40 characters of Z85");
  return KeyPair::of(secret);
}

bool NodeDirectory::is_locked() const {
  const int descriptor = open((path_ / kLock).c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return false;
  const bool is_taken = flock(descriptor, LOCK_SH | LOCK_NB) != 0;
  close(descriptor);
  return is_taken;
}

NodeDirectoryLock::NodeDirectoryLock(const NodeDirectory& node_directory, std::string_view who)
    : descriptor_(open((node_directory.path() / NodeDirectory::kLock).c_str(),
                       O_RDWR | O_CREAT | O_CLOEXEC, S_IRUSR | S_IWUSR)) {
  if (descriptor_ < 0) {
    throw InputError({node_directory.path()},
                     "cannot be used: " + std::generic_category().message(errno));
  }
  give_to_directory_owner(node_directory.path() / NodeDirectory::kLock);
  const Time deadline = link_time() + kLockTimeout;
  while (flock(descriptor_, LOCK_EX | LOCK_NB) != 0) {
    if (link_time() < deadline) {
      std::this_thread::sleep_for(std::chrono::milliseconds(10));
      continue;
    }
    close(descriptor_);
    std::string holder;
    std::ifstream(node_directory.path() / NodeDirectory::kLock) >> holder;
    throw std::runtime_error(fmt::format("{} is already running, as process {}", who, holder));
  }
  // The process id is only for that message, so it does not matter if a full disk loses it.
  std::ofstream(node_directory.path() / NodeDirectory::kLock) << getpid() << '\n';
}

NodeDirectoryLock::~NodeDirectoryLock() {
  close(descriptor_);
}

bool StateDirectory::contains_shop() const {
  std::error_code ignored;
  return fs::exists(path_ / kClusterConfig, ignored);
}

ClusterConfig StateDirectory::cluster() const {
  if (contains_shop()) {
    ClusterConfig cluster = ClusterConfig::read(path_ / kClusterConfig);
    if (fs::exists(path_ / kStandbysFile)) cluster.read_standbys(path_ / kStandbysFile);
    return cluster;
  }
  throw InputError({}, fmt::format("there is no {} in '{}'; give the state directory of a takt run "
                                   "--speed, or of a deployed computer",
                                   kClusterConfig, path_.string()));
}

void StateDirectory::write(const ClusterConfig& cluster) const {
  // An installation deletes no file, so an empty list must replace an earlier one.
  if (!cluster.standbys.empty() || fs::exists(path_ / kStandbysFile))
    NodeDirectory(path_).write(kStandbysFile, cluster.standbys_json());
  sync_file_system(path_);
  NodeDirectory(path_).write(kClusterConfig, cluster.json());
  sync_file_system(path_);
}

NodeDirectory StateDirectory::node_directory(std::string_view peer_name) const {
  return NodeDirectory(path_ / folder_name(peer_name));
}

}  // namespace takt
