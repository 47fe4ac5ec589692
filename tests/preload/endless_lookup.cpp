// A name server that never answers.

#include <netdb.h>
#include <unistd.h>

extern "C" int getaddrinfo(const char* /*name*/, const char* /*service*/, const addrinfo* /*hints*/,
                           addrinfo** /*found*/) {
    while (true) {
        pause();
    }
}
