/*
 * tms.exe: runs Java inside this process, so that standard input, Ctrl-C and the exit code need no passing on.
 * java.exe would narrow the arguments to the ANSI code page and expand wildcards. This hands over the whole command
 * line untouched, and tms.system.windows.CommandLine splits it.
 */
#include <windows.h>

#include <jni.h>
#include <stdio.h>

enum { OLDEST_JAVA = 17, FAULT = 3, MAIL_TRY_AGAIN = 75, LONGEST = 32768, MOST_OPTIONS = 128 };

typedef jint(JNICALL *CreateJavaVM)(JavaVM **, void **, void *);

int _dowildcard = 0;

static JavaVMOption options[MOST_OPTIONS];
static int count;
static int fault = FAULT;
static int old_java; /* the version of a Java that was passed over as too old */

static int fail(const char *message) {
    fprintf(stderr, "tms: %s\n", message);
    return fault;
}

static wchar_t *join(const wchar_t *start, const wchar_t *end) {
    return wcscat(wcscpy(malloc((wcslen(start) + wcslen(end) + 1) * sizeof(wchar_t)), start), end);
}

/* The folder above the one that holds a file, with links followed; NULL if there is no such file. */
static wchar_t *home_of(const wchar_t *file) {
    static wchar_t path[LONGEST];
    HANDLE handle = CreateFileW(file, 0, FILE_SHARE_READ, NULL, OPEN_EXISTING, 0, NULL);
    if (handle == INVALID_HANDLE_VALUE) return NULL;
    BOOL on_drive = GetFinalPathNameByHandleW(handle, path, LONGEST, 0) > 5 && path[5] == L':';
    CloseHandle(handle);
    wchar_t *home = join(on_drive ? path + wcslen(L"\\\\?\\") : file, L"");
    for (int i = 0; i < 2 && wcsrchr(home, L'\\'); i++) *wcsrchr(home, L'\\') = 0;
    return home;
}

static BOOL is_too_old(const wchar_t *home) {
    FILE *release = _wfopen(join(home, L"\\release"), L"r");
    char line[4096];
    int version = OLDEST_JAVA, minor = 0;
    while (release && fgets(line, sizeof line, release)) sscanf(line, "JAVA_VERSION=\"%d.%d", &version, &minor);
    if (release) fclose(release);
    if (version < OLDEST_JAVA) old_java = version == 1 ? minor : version; /* Java 8 calls itself 1.8 */
    return version < OLDEST_JAVA;
}

/* NULL unless the folder holds a Java that is new enough and made for this kind of processor. */
static CreateJavaVM load(const wchar_t *home) {
    if (!home || !*home || is_too_old(home)) return NULL;
    SetDllDirectoryW(join(home, L"\\bin")); /* where its C runtime is */
    HMODULE jvm = LoadLibraryW(join(home, L"\\bin\\server\\jvm.dll"));
    if (!jvm) jvm = LoadLibraryW(join(home, L"\\bin\\client\\jvm.dll"));
    return jvm ? (CreateJavaVM)(void *)GetProcAddress(jvm, "JNI_CreateJavaVM") : NULL;
}

/* Takes the next word from a text, without its quotes; NULL at the end. */
static wchar_t *next_word(const wchar_t **text, const wchar_t *separators) {
    if (!*text || !*(*text += wcsspn(*text, separators))) return NULL;
    wchar_t *word = join(*text, L""), *end = word;
    for (BOOL quoted = FALSE; **text && (quoted || !wcschr(separators, **text)); ++*text) {
        if (**text == L'"') quoted = !quoted;
        else *end++ = **text;
    }
    *end = 0;
    return word;
}

static CreateJavaVM find_java(const wchar_t *home) {
    CreateJavaVM create = load(join(home, L"\\runtime"));
    const wchar_t *named = _wgetenv(L"JAVA_HOME"), *path = _wgetenv(L"PATH");
    if (!create) create = load(next_word(&named, L""));
    for (wchar_t *folder; !create && (folder = next_word(&path, L";"));) {
        create = load(home_of(join(folder, L"\\java.exe")));
    }
    /* Oracle's installer puts only a stub on the PATH, and the real folder in the registry. */
    wchar_t version[64], folder[MAX_PATH];
    DWORD size = sizeof version, room = sizeof folder;
    const wchar_t *key = L"SOFTWARE\\JavaSoft\\JDK\\";
    if (!create && !RegGetValueW(HKEY_LOCAL_MACHINE, key, L"CurrentVersion", RRF_RT_REG_SZ, NULL, version, &size)
        && !RegGetValueW(HKEY_LOCAL_MACHINE, join(key, version), L"JavaHome", RRF_RT_REG_SZ, NULL, folder, &room)) {
        create = load(folder);
    }
    return create;
}

/* Java takes its options in the ANSI code page, which tms.manifest makes UTF-8. */
static void add_option(const wchar_t *option) {
    int size = WideCharToMultiByte(CP_ACP, 0, option, -1, NULL, 0, NULL, NULL);
    if (count == MOST_OPTIONS) exit(fail("TMS_JAVA_OPTS has too many options"));
    WideCharToMultiByte(CP_ACP, 0, option, -1, options[count++].optionString = malloc(size), size, NULL, NULL);
}

int wmain(int argc, wchar_t **argv) {
    static wchar_t path[LONGEST];
    if (argc > 1 && !wcscmp(argv[1], L"mail")) fault = MAIL_TRY_AGAIN;
    SetErrorMode(SEM_FAILCRITICALERRORS); /* no dialog for a Java that cannot be loaded */
    GetModuleFileNameW(NULL, path, LONGEST);
    wchar_t *home = home_of(path);
    CreateJavaVM create = home ? find_java(home) : NULL;
    if (!create && old_java) fprintf(stderr, "tms: found Java %d, which is too old\n", old_java);
    if (!create) return fail("needs a 64-bit Java 17 or newer. Install one, such as Eclipse Temurin, or set JAVA_HOME");

    /* Before version 1903, Windows ignores the manifest; the short form of a name is plain ASCII. */
    if (GetACP() != CP_UTF8 && GetShortPathNameW(home, path, LONGEST)) home = path;
    wchar_t *jar = join(home, L"\\lib\\tms.jar");
    BOOL linked = GetFileAttributesW(jar) == INVALID_FILE_ATTRIBUTES; /* a self-contained tms is part of its runtime */
    add_option(linked ? L"--add-modules=tms" : join(L"-Djava.class.path=", jar));
    add_option(linked ? L"--enable-native-access=tms" : L"--enable-native-access=ALL-UNNAMED");
    add_option(argc > 1 && !wcscmp(argv[1], L"decode") ? L"-XX:FreqInlineSize=100" : L"-XX:TieredStopAtLevel=1");
    const wchar_t *usual = L"-Dtms.exe=true -XX:+IgnoreUnrecognizedVMOptions -XX:+UseSerialGC -XX:-UsePerfData"
                           L" -XX:+DisplayVMOutputToStderr -Xms16m -Xmn8m";
    const wchar_t *own = _wgetenv(L"TMS_JAVA_OPTS");
    for (wchar_t *word; (word = next_word(&usual, L" ")) || (word = next_word(&own, L" \t"));) add_option(word);

    JavaVM *vm;
    JNIEnv *env;
    JavaVMInitArgs arguments = {JNI_VERSION_10, count, options, JNI_FALSE};
    if (create(&vm, (void **)&env, &arguments) != JNI_OK) return fail("Java did not start; check TMS_JAVA_OPTS");
    SetDllDirectoryW(NULL); /* Java's C runtime is loaded by now, and a hook would inherit the folder */
    jclass main = (*env)->FindClass(env, "tms/cli/Main");
    if (!main) return fail("needs Java 17 or newer, and lib\\tms.jar beside its bin folder");
    const wchar_t *line = GetCommandLineW();
    jobjectArray words = (*env)->NewObjectArray(
        env, 1, (*env)->FindClass(env, "java/lang/String"), (*env)->NewString(env, line, (jsize)wcslen(line)));
    (*env)->CallStaticVoidMethod(env, main, (*env)->GetStaticMethodID(env, main, "main", "([Ljava/lang/String;)V"), words);
    (*env)->ExceptionDescribe(env); /* main ends the process itself, unless it throws */
    return fault;
}
