// What writing files needs and Node lacks: access control lists, and a step that runs when a worker is
// terminated.
#include <cerrno>
#include <memory>
#include <string>
#include <unordered_set>
#include <vector>

#include "binding/arguments.h"

#ifdef _WIN32
#include <windows.h>
#else
#include <unistd.h>
#endif
#ifdef __linux__
#include <sys/xattr.h>
#endif

namespace seqlane {
namespace {

// One for each thread that loads the addon.
using Paths = std::unordered_set<std::string>;

void removeFile(const std::string& path) {
#ifdef _WIN32
  std::vector<wchar_t> wide(path.size() + 1);
  if (MultiByteToWideChar(CP_UTF8, 0, path.c_str(), -1, wide.data(), static_cast<int>(wide.size())) > 0) {
    DeleteFileW(wide.data());
  }
#else
  unlink(path.c_str());
#endif
}

void removeAll(void* data) {
  const std::unique_ptr<Paths> paths(static_cast<Paths*>(data));
  for (const std::string& path : *paths) removeFile(path);
}

void removeAtThreadEnd(const Napi::CallbackInfo& call) {
  const Arguments arguments(call);
  Paths& paths = *static_cast<Paths*>(call.Data());
  if (arguments.flag(1)) {
    paths.insert(arguments.text(0));
  } else {
    paths.erase(arguments.text(0));
  }
}

#ifdef __linux__
// The kernel's limit for an attribute's value.
constexpr size_t kLargestAttribute = 65536;

bool isAbsent() { return errno == ENODATA || errno == ENOTSUP; }

// Where `path` has no such attribute, the one that `file` inherited from its folder is removed.
bool copyAttribute(const char* name, const std::string& path, int file) {
  if (getxattr(path.c_str(), name, nullptr, 0) < 0) {
    return isAbsent() && (fremovexattr(file, name) == 0 || isAbsent());
  }
  std::vector<char> value(kLargestAttribute);
  const ssize_t size = getxattr(path.c_str(), name, value.data(), value.size());
  return size >= 0 && fsetxattr(file, name, value.data(), static_cast<size_t>(size), 0) == 0;
}

Napi::Value copyAccessList(const Napi::CallbackInfo& call) {
  const Arguments arguments(call);
  const std::string path = arguments.text(0);
  const int file = arguments.file(1);
  return Napi::Boolean::New(call.Env(), copyAttribute("system.posix_acl_access", path, file) &&
                                            copyAttribute("system.nfs4_acl", path, file));
}
#endif

}  // namespace

void registerOutputFiles(Napi::Env env, Napi::Object exports) {
  auto paths = std::make_unique<Paths>();
  if (napi_add_env_cleanup_hook(env, removeAll, paths.get()) != napi_ok) return;
  Napi::Object files = Napi::Object::New(env);
  files.Set("removeAtThreadEnd",
            Napi::Function::New<removeAtThreadEnd>(env, "removeAtThreadEnd", paths.release()));
#ifdef __linux__
  files.Set("copyAccessList", Napi::Function::New<copyAccessList>(env, "copyAccessList"));
#endif
  exports.Set("outputFiles", files);
}

}  // namespace seqlane
