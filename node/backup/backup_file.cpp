#include "node/backup/backup_file.h"

#include <fmt/format.h>
#include <openssl/evp.h>
#include <openssl/sha.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <map>
#include <nlohmann/json.hpp>

#include "node/backup/zip_file.h"
#include "report/staged_files.h"
#include "shop/check.h"
#include "shop/input_error.h"
#include "shop/text.h"

namespace takt {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(BackupManifest, shop, host, created, owner, journals,
                                   journals_in_postgresql)

namespace {

namespace fs = std::filesystem;

constexpr const char* kManifestFile = "backup.json";
constexpr const char* kChecksumsFile = "SHA256SUMS";
constexpr std::size_t kChecksumLength = 2 * std::size_t{SHA256_DIGEST_LENGTH};
constexpr std::size_t kMaxIndexBytes = std::size_t{16} << 20U;

class Sha256 {
 public:
  Sha256() {
    const bool is_ready = context_ && EVP_DigestInit(context_.get(), EVP_sha256()) == 1;
    TAKT_CHECK(is_ready, "OpenSSL has SHA-256");
  }
  void add(std::string_view bytes) { EVP_DigestUpdate(context_.get(), bytes.data(), bytes.size()); }
  /// Ends the sum, and returns it in hexadecimal.
  std::string finish() {
    std::array<unsigned char, SHA256_DIGEST_LENGTH> hash{};
    EVP_DigestFinal(context_.get(), hash.data(), nullptr);
    return fmt::format("{:02x}", fmt::join(hash, ""));
  }

 private:
  std::unique_ptr<EVP_MD_CTX, void (*)(EVP_MD_CTX*)> context_{EVP_MD_CTX_new(), EVP_MD_CTX_free};
};

std::string checksum_of_file(const fs::path& path) {
  Sha256 sum;
  std::ifstream file(path, std::ios::binary);
  std::vector<char> block(1U << 16U);
  while (file.read(block.data(), std::ssize(block)).gcount() > 0)
    sum.add({block.data(), static_cast<std::size_t>(file.gcount())});
  if (!file.eof()) throw std::runtime_error(fmt::format("cannot read '{}'", path.string()));
  return sum.finish();
}

/// Whether unpacking this name gives a file below the folder `state`.
bool is_state_file(std::string_view name) {
  const std::vector<std::string_view> steps = split(name, '/');
  return steps.size() > 1 && steps.front() == kBackupStateFolder &&
         std::ranges::none_of(steps, [](std::string_view step) {
           return step.empty() || step == "." || step == "..";
         });
}

class BackupReader {
 public:
  explicit BackupReader(fs::path file) : file_(std::move(file)), zip_(file_) {}

  BackupManifest manifest() const try {
    const nlohmann::json json = nlohmann::json::parse(text_of(kManifestFile));
    if (const int format = json.at("format").get<int>(); format != kBackupFormat) {
      throw InputError({file_}, fmt::format("the backup has format {}, and this program reads "
                                            "format {}; use a newer Takt",
                                            format, kBackupFormat));
    }
    return json.get<BackupManifest>();
  } catch (const nlohmann::json::exception&) {
    throw damaged(kManifestFile, "is not valid");
  }

  void unpack(const std::optional<fs::path>& folder) const {
    std::map<std::string, std::string> unseen = checksums();
    for (const ZipReader::Member& member : zip_.members()) {
      if (member.name == kChecksumsFile) continue;
      if (member.name != kManifestFile && !is_state_file(member.name))
        throw damaged(member.name, "is not a path in a state directory");
      const auto listed = unseen.extract(member.name);
      if (listed.empty()) throw damaged(member.name, "has no checksum");
      if (unpack_member(member, folder) != listed.mapped())
        throw damaged(member.name, "does not match its checksum");
    }
    if (!unseen.empty()) throw damaged(unseen.begin()->first, "is missing");
  }

 private:
  InputError damaged(const std::string& name, const char* problem) const {
    return damaged_zip(file_, fmt::format("{} {}", quote(name), problem));
  }

  std::string text_of(const std::string& name) const {
    const auto member = std::ranges::find(zip_.members(), name, &ZipReader::Member::name);
    if (member == zip_.members().end())
      throw InputError({file_}, "it has no " + name + "; give a file that takt backup wrote");
    std::string text;
    zip_.read(*member, [&](std::string_view bytes) {
      if (text.append(bytes).size() > kMaxIndexBytes) throw damaged(name, "is too large");
    });
    return text;
  }

  /// By file name.
  std::map<std::string, std::string> checksums() const {
    const std::string text = text_of(kChecksumsFile);
    std::map<std::string, std::string> sums;
    for (const std::string_view line : split(text, '\n')) {
      if (line.size() > kChecksumLength + 2)
        sums.emplace(line.substr(kChecksumLength + 2), line.substr(0, kChecksumLength));
    }
    return sums;
  }

  /// Returns its checksum.
  std::string unpack_member(const ZipReader::Member& member,
                            const std::optional<fs::path>& folder) const {
    std::ofstream out;
    const auto check_written = [&] {
      if (out) return;
      throw std::system_error(errno, std::generic_category(),
                              "cannot unpack " + quote(member.name));
    };
    if (folder) {
      const fs::path path = *folder / member.name;
      fs::create_directories(path.parent_path());
      for (fs::path above = path.parent_path(); above != *folder; above = above.parent_path())
        fs::permissions(above, fs::perms::owner_all);
      out.open(path, std::ios::binary);
      check_written();
      fs::permissions(path, member.is_program ? fs::perms::owner_all
                                              : fs::perms::owner_read | fs::perms::owner_write);
    }
    Sha256 sum;
    zip_.read(member, [&](std::string_view bytes) {
      sum.add(bytes);
      if (folder) (out << bytes).flush();
      check_written();
    });
    return sum.finish();
  }

  fs::path file_;
  ZipReader zip_;
};

}  // namespace

void pack_backup(const fs::path& folder, const BackupManifest& manifest, const fs::path& file) {
  const auto write = [&](const char* name, const std::string& text) {
    StagedFiles files(folder);
    files.add(name, text);
    files.commit();
  };
  nlohmann::json json = manifest;
  json["format"] = kBackupFormat;
  write(kManifestFile, json.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) + "\n");

  std::vector<std::string> names;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(folder)) {
    if (entry.is_regular_file()) names.push_back(entry.path().lexically_relative(folder));
  }
  std::ranges::sort(names);
  std::string sums;
  for (const std::string& name : names)
    sums += fmt::format("{}  {}\n", checksum_of_file(folder / name), name);
  write(kChecksumsFile, sums);
  names.emplace_back(kChecksumsFile);
  write_zip(file, folder, names);
}

BackupManifest unpack_backup(const fs::path& file, const std::optional<fs::path>& folder) {
  const BackupReader reader(file);
  BackupManifest manifest = reader.manifest();
  reader.unpack(folder);
  return manifest;
}

}  // namespace takt
