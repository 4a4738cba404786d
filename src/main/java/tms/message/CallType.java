package tms.message;

/** How a contact is called. */
enum CallType {
    PRIVATE,
    GROUP,
    ALL
}
