/* wait_for_key [DISPLAY]: shows a prompt on an AiP1651 and prints the key that is pressed.
 *
 *     cc wait_for_key.c -o wait_for_key -lsystemd
 */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <systemd/sd-bus.h>

static sd_bus_error error;

static int check(int result) {
    if (result < 0) {
        fprintf(stderr, "%s\n", error.message ? error.message : strerror(-result));
        exit(1);
    }
    return result;
}

static int on_key(sd_bus_message* signal, void* pressed, sd_bus_error* unused) {
    (void)unused;
    uint32_t key;
    const char *name, *event;
    check(sd_bus_message_read(signal, "uss", &key, &name, &event));
    if (strcmp(event, "press") == 0) {
        *(uint32_t*)pressed = key;
    }
    return 0;
}

int main(int argc, char** argv) {
    char path[64];
    snprintf(path, sizeof path, "/io/aipled1/displays/%s", argc > 1 ? argv[1] : "panel");
    for (char* dash; (dash = strchr(path, '-'));) {
        *dash = '_';
    }

    sd_bus* bus;
    const char* which = getenv("AIPLED_BUS");
    check(which && strcmp(which, "user") == 0 ? sd_bus_open_user(&bus) : sd_bus_open_system(&bus));

    uint32_t key = 0;
    check(sd_bus_match_signal(bus, NULL, "io.aipled1", path, "io.aipled1.Keypad", "Key", on_key,
                              &key));
    /* With tie, the prompt goes when this program ends. */
    check(sd_bus_call_method(bus, "io.aipled1", path, "io.aipled1.Display", "ShowText", &error,
                             NULL, "sa{sv}", "PUSH", 1, "tie", "b", 1));

    while (key == 0) {
        if (check(sd_bus_process(bus, NULL)) == 0) {
            check(sd_bus_wait(bus, UINT64_MAX));
        }
    }
    printf("key %u\n", key);
    sd_bus_unref(bus);
    return 0;
}
