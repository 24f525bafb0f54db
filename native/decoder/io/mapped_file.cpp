#include "io/mapped_file.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/error.h"
#include "io/paths.h"

namespace decoder {

MappedFile map_file(const std::string& path) {
    const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
    const size_t size = lseek(descriptor, 0, SEEK_END);
    void* start = mmap(nullptr, size, PROT_READ, MAP_PRIVATE, descriptor, 0);
    const std::string cause = system_cause();
    close(descriptor);
    if (start == MAP_FAILED) {  // NOLINT(performance-no-int-to-ptr): POSIX defines it so
        throw InputError(cat(path, ": cannot be mapped: ", cause));
    }
    return {{start, [size](void* mapped) { munmap(mapped, size); }},
            {static_cast<const char*>(start), size}};
}

bool file_starts_with(const std::string& path, std::string_view head) {
    const int descriptor = is_regular_file(path) ? open(path.c_str(), O_RDONLY | O_CLOEXEC) : -1;
    if (descriptor < 0) {
        return false;
    }
    std::string found(head.size(), '\0');
    const ssize_t count = read(descriptor, found.data(), found.size());
    close(descriptor);
    return count == static_cast<ssize_t>(head.size()) && found == head;
}

}  // namespace decoder
