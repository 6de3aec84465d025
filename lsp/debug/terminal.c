#include "lsp/debug/terminal.h"

#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

enum { POLL_MILLISECONDS = 10, MOST_POLLS = 3000, WRITE_SIZE = 256, STATUS_FAILED = 2 };

/* One byte, with the descriptors beside it. */
typedef struct Parcel {
    char byte;
    struct iovec data;
    union {
        char room[CMSG_SPACE(sizeof(int[3]))];
        size_t alignment;
    } control;
    struct msghdr message;
} Parcel;

static void parcel_prepare(Parcel *parcel) {
    *parcel = (Parcel){.data = {&parcel->byte, 1}};
    parcel->message = (struct msghdr){.msg_iov = &parcel->data,
                                      .msg_iovlen = 1,
                                      .msg_control = parcel->control.room,
                                      .msg_controllen = sizeof parcel->control.room};
}

static bool is_ready(int descriptor, short events, int milliseconds) {
    return poll(&(struct pollfd){.fd = descriptor, .events = events}, 1, milliseconds) > 0;
}

static struct sockaddr_un address_of(const char *path) {
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    snprintf(address.sun_path, sizeof address.sun_path, "%s", path);
    return address;
}

int terminal_guest_main(const char *socket_path) {
    static const int streams[] = {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO};
    struct sockaddr_un address = address_of(socket_path);
    Parcel parcel;
    parcel_prepare(&parcel);
    struct cmsghdr *header = CMSG_FIRSTHDR(&parcel.message);
    *header = (struct cmsghdr){.cmsg_len = CMSG_LEN(sizeof streams), .cmsg_level = SOL_SOCKET, .cmsg_type = SCM_RIGHTS};
    memcpy(CMSG_DATA(header), streams, sizeof streams);
    int adapter = socket(AF_UNIX, SOCK_STREAM, 0);
    if (adapter < 0 || connect(adapter, (struct sockaddr *)&address, sizeof address) != 0 ||
        sendmsg(adapter, &parcel.message, MSG_NOSIGNAL) != 1) {
        fprintf(stderr, "muli dap: the debug session that asked for this terminal is gone: %s\n", strerror(errno));
        return STATUS_FAILED;
    }
    while (read(adapter, &parcel.byte, 1) < 0 && errno == EINTR) continue;
    return 0;
}

static bool admit_guest(Terminal *terminal, int door) {
    int guest = accept4(door, NULL, NULL, SOCK_CLOEXEC);
    if (guest < 0) return false;
    Parcel parcel;
    parcel_prepare(&parcel);
    bool has_sent = is_ready(guest, POLLIN, MOST_POLLS) && recvmsg(guest, &parcel.message, MSG_CMSG_CLOEXEC) == 1;
    const struct cmsghdr *header = has_sent ? CMSG_FIRSTHDR(&parcel.message) : NULL;
    if (!header || header->cmsg_type != SCM_RIGHTS || header->cmsg_len != CMSG_LEN(sizeof terminal->streams)) {
        close(guest);
        return false;
    }
    *terminal = (Terminal){true, guest};
    memcpy(terminal->streams, CMSG_DATA(header), sizeof terminal->streams);
    return true;
}

static char *await_guest(Terminal *terminal, Client *client, int door) {
    for (int i = 0; i < MOST_POLLS; i++) {
        client_poll(client);
        if (is_ready(door, POLLIN, POLL_MILLISECONDS) && admit_guest(terminal, door)) return NULL;
        if (client->refusal) return string_format("the editor could not open a terminal: %s", client->refusal);
        if (client_is_leaving(client) || client->first->is_cancelled) return string_copy("cancelled");
    }
    return string_copy("the terminal did not start its command in 30 s. Use \"console\": \"internalConsole\"");
}

/* In a folder that only this user can enter. A socket's path is short, so a long TMPDIR is passed over. */
static char *make_folder(void) {
    enum { LONGEST_TEMPORARY_FOLDER = 70 };
    const char *temporary = getenv("TMPDIR");
    bool is_usable = temporary && *temporary == '/' && strlen(temporary) <= LONGEST_TEMPORARY_FOLDER;
    char *folder = string_format("%s/muli-XXXXXX", is_usable && is_directory(temporary) ? temporary : "/tmp");
    if (mkdtemp(folder)) return folder;
    free(folder);
    return NULL;
}

char *terminal_open(Terminal *terminal, Client *client, const char *kind, const char *title, const char *directory) {
    char executable[PATH_MAX], *folder = make_folder();
    if (!folder) return string_format("cannot make a temporary folder for the terminal: %s", strerror(errno));
    char *path = string_format("%s/terminal", folder), *error = NULL;
    struct sockaddr_un address = address_of(path);
    int door = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (door < 0 || bind(door, (struct sockaddr *)&address, sizeof address) != 0 || listen(door, 1) != 0 ||
        uv_exepath(executable, &(size_t){sizeof executable}) != 0) {
        error = string_format("cannot prepare for a terminal: %s", strerror(errno));
    } else {
        client_ask(client, "runInTerminal",
                   json_pack("{s:s, s:o, s:o, s:[osso]}", "kind", kind, "title", json_text(title), "cwd",
                             json_text(directory), "args", json_text(executable), "dap", "--terminal",
                             json_text(path)));
        error = await_guest(terminal, client, door);
    }
    if (door >= 0) close(door);
    unlink(path);
    rmdir(folder);
    free(path);
    free(folder);
    return error;
}

void terminal_close(Terminal *terminal) {
    if (!terminal->is_open) return;
    for (size_t i = 0; i < COUNT_OF(terminal->streams); i++) close(terminal->streams[i]);
    close(terminal->guest);
    *terminal = (Terminal){0};
}

bool terminal_is_deserted(const Terminal *terminal) {
    return terminal->is_open && is_ready(terminal->guest, POLLIN, 0);
}

void terminal_write(const Terminal *terminal, Client *client, int stream, const char *bytes, size_t length) {
    int descriptor = terminal->streams[stream == 1 ? 1 : 2];
    while (length && !client_is_leaving(client)) {
        if (!is_ready(descriptor, POLLOUT, POLL_MILLISECONDS)) {
            client_poll(client);
            if (terminal_is_deserted(terminal)) return;
            continue;
        }
        ssize_t written = write(descriptor, bytes, length < WRITE_SIZE ? length : WRITE_SIZE);
        if (written < 0 && errno != EINTR && errno != EAGAIN) return;
        if (written < 0) continue;
        bytes += written;
        length -= (size_t)written;
    }
}
