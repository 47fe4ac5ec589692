#include <dlfcn.h>
#include <sys/types.h>
#include <unistd.h>

#include <cstdint>
#include <cstdlib>
#include <new>

// Preloaded into the daemon: memory runs out in the setting of any text,
// for as long as the file $FAIL_WHILE exists.
extern "C" ssize_t utf8proc_normalize_utf32(std::int32_t* text, ssize_t length, int options) {
    const char* file = std::getenv("FAIL_WHILE");
    if (file != nullptr && access(file, F_OK) == 0) {
        throw std::bad_alloc();
    }
    void* real = dlsym(RTLD_NEXT, "utf8proc_normalize_utf32");
    return reinterpret_cast<decltype(&utf8proc_normalize_utf32)>(real)(text, length, options);
}
