/* show_frame [DISPLAY]: draws a border on a matrix, through bindings that gdbus-codegen makes.
 *
 *     gdbus-codegen --interface-prefix io.aipled1. --c-namespace Aipled --generate-c-code display \
 *         /usr/share/dbus-1/interfaces/io.aipled1.Display.xml
 *     cc -I. show_frame.c display.c -o show_frame $(pkg-config --cflags --libs gio-unix-2.0)
 */

#include <stdlib.h>

#include "display.h"

static GError* error;

static void check(void) {
    if (error) {
        g_printerr("%s\n", error->message);
        exit(1);
    }
}

int main(int argc, char** argv) {
    g_autofree char* path = g_strconcat("/io/aipled1/displays/", argc > 1 ? argv[1] : "sign", NULL);
    const gboolean user = g_strcmp0(g_getenv("AIPLED_BUS"), "user") == 0;
    AipledDisplay* display = aipled_display_proxy_new_for_bus_sync(
        user ? G_BUS_TYPE_SESSION : G_BUS_TYPE_SYSTEM, G_DBUS_PROXY_FLAGS_NONE, "io.aipled1",
        g_strdelimit(path, "-", '_'), NULL, &error);
    check();

    const guint width = aipled_display_get_width(display);
    const guint height = aipled_display_get_height(display);
    g_autofree guint8* pixels = g_malloc0_n(width, height);
    for (guint y = 0; y < height; ++y) {
        for (guint x = 0; x < width; ++x) {
            if (x == 0 || y == 0 || x == width - 1 || y == height - 1) {
                pixels[y * width + x] = 255;
            }
        }
    }

    GVariant* frame =
        g_variant_new_fixed_array(G_VARIANT_TYPE_BYTE, pixels, (gsize)width * height, 1);
    aipled_display_call_show_frame_sync(display, frame, g_variant_new("a{sv}", NULL), NULL, &error);
    check();
    aipled_display_call_sync_sync(display, NULL, &error);
    check();
    g_object_unref(display);
    return 0;
}
