/* As it starts, the runtime makes the whole process ignore SIGPIPE. A decoder in a pipeline would
 * then go on working after its reader had gone. The library writes to no pipe, so the linker's
 * --wrap sends that call here, where it is dropped. */
#include <signal.h>

typedef void (*handler)(int);

handler real_signal(int number, handler action) __asm__("__real_signal");
handler wrap_signal(int number, handler action) __asm__("__wrap_signal");

handler wrap_signal(int number, handler action) {
    return number == SIGPIPE ? SIG_DFL : real_signal(number, action);
}
