/*
 * The native half of Rcl.java: rcl for types that are loaded by name, with every message
 * crossing JNI in serialized form. All calls come from one thread. Errors become Java exceptions.
 */
#include <dlfcn.h>
#include <jni.h>
#include <rcl/error_handling.h>
#include <rcl/graph.h>
#include <rcl/rcl.h>
#include <rmw/rmw.h>
#include <rosidl_typesupport_introspection_c/field_types.h>
#include <rosidl_typesupport_introspection_c/message_introspection.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define NATIVE(type, name) JNIEXPORT type JNICALL Java_rubato_ros_client_rcl_Rcl_##name
#define POINTER(type, handle) ((type *)(intptr_t)(handle))
#define HANDLE(pointer) ((jlong)(intptr_t)(pointer))

typedef rosidl_typesupport_introspection_c__MessageMembers members_t;

/* These match the constants in Rcl.java. */
enum { PUBLISHER, SUBSCRIPTION, SERVICE, CLIENT, KINDS };

typedef struct {
  const rosidl_message_type_support_t *support;
  const members_t *members;
} message_type_t;

typedef struct {
  int kind;
  union {
    rcl_publisher_t publisher;
    rcl_subscription_t subscription;
    rcl_service_t service;
    rcl_client_t client;
  } as;
  const message_type_t *request;
  const message_type_t *response;
  size_t slot;
} entity_t;

typedef struct {
  rcl_context_t context;
  rcl_node_t node;
  rcl_wait_set_t wait_set;
  rcl_serialized_message_t buffer;
  entity_t **entities;
  size_t count;
  size_t counts[KINDS];
} node_t;

static void fail(JNIEnv *env, const char *message) {
  if (!(*env)->ExceptionCheck(env)) {
    (*env)->ThrowNew(env, (*env)->FindClass(env, "rubato/ros/client/port/PortException"), message);
  }
}

static bool ok(JNIEnv *env, rcl_ret_t result) {
  if (result != RCL_RET_OK) {
    fail(env, rcl_get_error_string().str);
    rcl_reset_error();
  }
  return result == RCL_RET_OK;
}

/* Zeroed memory, or NULL with an exception thrown. */
static void *allocate(JNIEnv *env, size_t size) {
  void *memory = calloc(1, size);
  if (memory == NULL) {
    fail(env, "out of native memory");
  }
  return memory;
}

/* A copy of the bytes with a zero after them, so that UTF-8 text becomes a C string. */
static char *copy_of(JNIEnv *env, jbyteArray bytes, size_t *length) {
  jsize size = (*env)->GetArrayLength(env, bytes);
  char *copy = allocate(env, (size_t)size + 1);
  if (copy != NULL) {
    (*env)->GetByteArrayRegion(env, bytes, 0, size, (jbyte *)copy);
  }
  if (length != NULL) {
    *length = (size_t)size;
  }
  return copy;
}

static jbyteArray join(JNIEnv *env, const void *head, size_t head_size, const void *tail,
                       size_t tail_size) {
  jbyteArray bytes = (*env)->NewByteArray(env, (jsize)(head_size + tail_size));
  if (bytes != NULL && head_size > 0) {
    (*env)->SetByteArrayRegion(env, bytes, 0, (jsize)head_size, head);
  }
  if (bytes != NULL && tail_size > 0) {
    (*env)->SetByteArrayRegion(env, bytes, (jsize)head_size, (jsize)tail_size, tail);
  }
  return bytes;
}

/* Closes a stream from open_memstream, and hands what was written to Java. */
static jbyteArray finish_text(JNIEnv *env, FILE *out, char **text, size_t *size) {
  jbyteArray bytes = NULL;
  if (out == NULL || fclose(out) != 0) {
    fail(env, "out of native memory");
  } else if (!(*env)->ExceptionCheck(env)) {
    bytes = join(env, *text, *size, NULL, 0);
  }
  free(*text);
  return bytes;
}

/* Types */

NATIVE(jlong, typeSupport)(JNIEnv *env, jclass cls, jbyteArray library, jbyteArray symbol) {
  char *library_name = copy_of(env, library, NULL);
  char *symbol_name = library_name == NULL ? NULL : copy_of(env, symbol, NULL);
  const void *support = NULL;
  if (symbol_name != NULL) {
    void *loaded = dlopen(library_name, RTLD_LAZY);
    const void *(*get)(void) = NULL;
    *(void **)&get = loaded == NULL ? NULL : dlsym(loaded, symbol_name);
    if (get == NULL) {
      const char *why = dlerror();
      fail(env, why == NULL ? "no such type" : why);
    } else {
      support = get();
    }
  }
  free(library_name);
  free(symbol_name);
  return HANDLE(support);
}

/* A type lives as long as its library, which is never unloaded. */
NATIVE(jlong, messageType)(JNIEnv *env, jclass cls, jlong support, jlong introspection) {
  message_type_t *type = allocate(env, sizeof *type);
  if (type != NULL) {
    type->support = POINTER(const rosidl_message_type_support_t, support);
    type->members = POINTER(const rosidl_message_type_support_t, introspection)->data;
  }
  return HANDLE(type);
}

static void describe(FILE *out, const members_t *type) {
  fprintf(out, "%u ", (unsigned)type->member_count_);
  for (uint32_t i = 0; i < type->member_count_; i++) {
    const rosidl_typesupport_introspection_c__MessageMember *field = &type->members_[i];
    bool fixed = field->array_size_ > 0 && !field->is_upper_bound_;
    long length = !field->is_array_ ? 0 : fixed ? (long)field->array_size_ : -1;
    fprintf(out, "%s %u %ld ", field->name_, (unsigned)field->type_id_, length);
    if (field->type_id_ == rosidl_typesupport_introspection_c__ROS_TYPE_MESSAGE) {
      describe(out, field->members_->data);
    }
  }
}

NATIVE(jbyteArray, layout)(JNIEnv *env, jclass cls, jlong type) {
  char *text = NULL;
  size_t size = 0;
  FILE *out = open_memstream(&text, &size);
  if (out != NULL) {
    describe(out, POINTER(message_type_t, type)->members);
  }
  return finish_text(env, out, &text, &size);
}

/* rcl's services take no serialized messages, so these convert to and from C structures. */

static void *new_message(JNIEnv *env, const message_type_t *type) {
  void *message = allocate(env, type->members->size_of_);
  if (message != NULL) {
    type->members->init_function(message, ROSIDL_RUNTIME_C_MSG_INIT_ALL);
  }
  return message;
}

static void free_message(const message_type_t *type, void *message) {
  if (message != NULL) {
    type->members->fini_function(message);
    free(message);
  }
}

/* The caller frees the buffer, which is NULL on failure. */
static rcl_serialized_message_t serialized(JNIEnv *env, jbyteArray bytes) {
  rcl_serialized_message_t message = rmw_get_zero_initialized_serialized_message();
  message.buffer = (uint8_t *)copy_of(env, bytes, &message.buffer_length);
  message.buffer_capacity = message.buffer_length;
  message.allocator = rcl_get_default_allocator();
  return message;
}

static void *deserialized(JNIEnv *env, const message_type_t *type, jbyteArray bytes) {
  rcl_serialized_message_t data = serialized(env, bytes);
  void *message = data.buffer == NULL ? NULL : new_message(env, type);
  if (message != NULL && !ok(env, rmw_deserialize(&data, type->support, message))) {
    free_message(type, message);
    message = NULL;
  }
  free(data.buffer);
  return message;
}

/* The node */

NATIVE(jlong, open)(JNIEnv *env, jclass cls, jbyteArray name, jbyteArray space, jbyteArray enclave) {
  node_t *self = allocate(env, sizeof *self);
  char *text[3] = {NULL, NULL, NULL};
  const jbyteArray given[3] = {name, space, enclave};
  for (int i = 0; i < 3 && !(*env)->ExceptionCheck(env); i++) {
    text[i] = copy_of(env, given[i], NULL);
  }
  rcl_allocator_t allocator = rcl_get_default_allocator();
  rcl_init_options_t init = rcl_get_zero_initialized_init_options();
  bool opened = text[2] != NULL && ok(env, rcl_init_options_init(&init, allocator));
  if (opened) {
    const char *argv[] = {"rubato", "--ros-args", "--enclave", text[2]};
    rcl_node_options_t options = rcl_node_get_default_options();
    options.enable_rosout = false;
    self->context = rcl_get_zero_initialized_context();
    self->node = rcl_get_zero_initialized_node();
    self->wait_set = rcl_get_zero_initialized_wait_set();
    self->buffer = rmw_get_zero_initialized_serialized_message();
    opened = ok(env, rcl_init(text[2][0] == '\0' ? 1 : 4, argv, &init, &self->context)) &&
             ok(env, rcl_node_init(&self->node, text[0], text[1], &self->context, &options)) &&
             ok(env, rmw_serialized_message_init(&self->buffer, 1024, &allocator));
    opened = ok(env, rcl_init_options_fini(&init)) && opened;
  }
  for (int i = 0; i < 3; i++) {
    free(text[i]);
  }
  return opened ? HANDLE(self) : 0;
}

static rcl_ret_t start(node_t *self, entity_t *entity, const void *type, const char *name,
                       rmw_qos_profile_t qos) {
  switch (entity->kind) {
    case PUBLISHER: {
      rcl_publisher_options_t options = rcl_publisher_get_default_options();
      options.qos = qos;
      entity->as.publisher = rcl_get_zero_initialized_publisher();
      return rcl_publisher_init(&entity->as.publisher, &self->node, type, name, &options);
    }
    case SUBSCRIPTION: {
      rcl_subscription_options_t options = rcl_subscription_get_default_options();
      options.qos = qos;
      entity->as.subscription = rcl_get_zero_initialized_subscription();
      return rcl_subscription_init(&entity->as.subscription, &self->node, type, name, &options);
    }
    case SERVICE: {
      rcl_service_options_t options = rcl_service_get_default_options();
      options.qos.depth = qos.depth;
      entity->as.service = rcl_get_zero_initialized_service();
      return rcl_service_init(&entity->as.service, &self->node, type, name, &options);
    }
    default: {
      rcl_client_options_t options = rcl_client_get_default_options();
      options.qos.depth = qos.depth;
      entity->as.client = rcl_get_zero_initialized_client();
      return rcl_client_init(&entity->as.client, &self->node, type, name, &options);
    }
  }
}

/* Returns the entity's index, by which the other calls name it. */
NATIVE(jint, create)(JNIEnv *env, jclass cls, jlong node, jint kind, jlong type, jlong request,
                     jlong response, jbyteArray name, jboolean reliable, jboolean latched,
                     jint depth) {
  node_t *self = POINTER(node_t, node);
  entity_t **more = realloc(self->entities, (self->count + 1) * sizeof *more);
  if (more == NULL) {
    fail(env, "out of native memory");
    return -1;
  }
  self->entities = more;
  entity_t *entity = allocate(env, sizeof *entity);
  char *text = entity == NULL ? NULL : copy_of(env, name, NULL);
  rmw_qos_profile_t qos = rmw_qos_profile_default;
  qos.depth = (size_t)depth;
  qos.reliability =
      reliable ? RMW_QOS_POLICY_RELIABILITY_RELIABLE : RMW_QOS_POLICY_RELIABILITY_BEST_EFFORT;
  qos.durability =
      latched ? RMW_QOS_POLICY_DURABILITY_TRANSIENT_LOCAL : RMW_QOS_POLICY_DURABILITY_VOLATILE;
  bool started = false;
  if (text != NULL) {
    entity->kind = kind;
    entity->request = POINTER(const message_type_t, request);
    entity->response = POINTER(const message_type_t, response);
    started = ok(env, start(self, entity, POINTER(const void, type), text, qos));
  }
  free(text);
  if (!started) {
    free(entity);
    return -1;
  }
  self->counts[kind]++;
  self->entities[self->count] = entity;
  return (jint)self->count++;
}

static rcl_ret_t fill_wait_set(node_t *self) {
  rcl_wait_set_t *set = &self->wait_set;
  const size_t *counts = self->counts;
  rcl_ret_t result;
  if (!rcl_wait_set_is_valid(set)) {
    result = rcl_wait_set_init(set, counts[SUBSCRIPTION], 0, 0, counts[CLIENT], counts[SERVICE], 0,
                               &self->context, rcl_get_default_allocator());
  } else if (set->size_of_subscriptions != counts[SUBSCRIPTION] ||
             set->size_of_clients != counts[CLIENT] || set->size_of_services != counts[SERVICE]) {
    result = rcl_wait_set_resize(set, counts[SUBSCRIPTION], 0, 0, counts[CLIENT], counts[SERVICE], 0);
  } else {
    result = rcl_wait_set_clear(set);
  }
  for (size_t i = 0; i < self->count && result == RCL_RET_OK; i++) {
    entity_t *entity = self->entities[i];
    if (entity->kind == SUBSCRIPTION) {
      result = rcl_wait_set_add_subscription(set, &entity->as.subscription, &entity->slot);
    } else if (entity->kind == SERVICE) {
      result = rcl_wait_set_add_service(set, &entity->as.service, &entity->slot);
    } else if (entity->kind == CLIENT) {
      result = rcl_wait_set_add_client(set, &entity->as.client, &entity->slot);
    }
  }
  return result;
}

/* Writes the entities that have something to take into `ready`, and returns how many there are. */
NATIVE(jint, await)(JNIEnv *env, jclass cls, jlong node, jlong nanoseconds, jintArray ready) {
  node_t *self = POINTER(node_t, node);
  const rcl_wait_set_t *set = &self->wait_set;
  rcl_ret_t result = fill_wait_set(self);
  result = result == RCL_RET_OK ? rcl_wait(&self->wait_set, nanoseconds) : result;
  if (result == RCL_RET_TIMEOUT || !ok(env, result)) {
    return 0;
  }
  jint count = 0;
  for (jint i = 0; i < (jint)self->count; i++) {
    const entity_t *entity = self->entities[i];
    if ((entity->kind == SUBSCRIPTION && set->subscriptions[entity->slot] != NULL) ||
        (entity->kind == SERVICE && set->services[entity->slot] != NULL) ||
        (entity->kind == CLIENT && set->clients[entity->slot] != NULL)) {
      (*env)->SetIntArrayRegion(env, ready, count++, 1, &i);
    }
  }
  return count;
}

static jbyteArray take_call(JNIEnv *env, node_t *self, entity_t *entity, size_t max_bytes) {
  const message_type_t *type = entity->kind == SERVICE ? entity->request : entity->response;
  void *message = new_message(env, type);
  if (message == NULL) {
    return NULL;
  }
  rmw_request_id_t id;
  memset(&id, 0, sizeof id);
  rcl_ret_t result = entity->kind == SERVICE ? rcl_take_request(&entity->as.service, &id, message)
                                             : rcl_take_response(&entity->as.client, &id, message);
  bool empty = result == RCL_RET_SERVICE_TAKE_FAILED || result == RCL_RET_CLIENT_TAKE_FAILED;
  jbyteArray bytes = NULL;
  if (!empty && ok(env, result) && ok(env, rmw_serialize(message, type->support, &self->buffer))) {
    if (self->buffer.buffer_length > max_bytes) {
      fail(env, "the message is too large");
    } else if (entity->kind == SERVICE) {
      bytes = join(env, &id, sizeof id, self->buffer.buffer, self->buffer.buffer_length);
    } else {
      bytes = join(env, &id.sequence_number, sizeof id.sequence_number, self->buffer.buffer,
                   self->buffer.buffer_length);
    }
  }
  rcl_reset_error();
  free_message(type, message);
  return bytes;
}

/*
 * The next message, or null. A request comes after requestIdSize() bytes that name it, and a
 * response after the 8 bytes of its sequence number.
 */
NATIVE(jbyteArray, take)(JNIEnv *env, jclass cls, jlong node, jint index, jint max_bytes) {
  node_t *self = POINTER(node_t, node);
  entity_t *entity = self->entities[index];
  if (entity->kind != SUBSCRIPTION) {
    return take_call(env, self, entity, (size_t)max_bytes);
  }
  rcl_ret_t result = rcl_take_serialized_message(&entity->as.subscription, &self->buffer, NULL, NULL);
  if (result == RCL_RET_SUBSCRIPTION_TAKE_FAILED || !ok(env, result)) {
    return NULL;
  }
  if (self->buffer.buffer_length > (size_t)max_bytes) {
    fail(env, "the message is too large");
    return NULL;
  }
  return join(env, self->buffer.buffer, self->buffer.buffer_length, NULL, 0);
}

NATIVE(jint, requestIdSize)(JNIEnv *env, jclass cls) { return (jint)sizeof(rmw_request_id_t); }

NATIVE(void, publish)(JNIEnv *env, jclass cls, jlong node, jint index, jbyteArray bytes) {
  entity_t *entity = POINTER(node_t, node)->entities[index];
  rcl_serialized_message_t message = serialized(env, bytes);
  if (message.buffer != NULL) {
    ok(env, rcl_publish_serialized_message(&entity->as.publisher, &message, NULL));
  }
  free(message.buffer);
}

NATIVE(void, respond)(JNIEnv *env, jclass cls, jlong node, jint index, jbyteArray request_id,
                      jbyteArray bytes) {
  entity_t *entity = POINTER(node_t, node)->entities[index];
  rmw_request_id_t id;
  (*env)->GetByteArrayRegion(env, request_id, 0, (jsize)sizeof id, (jbyte *)&id);
  void *message = (*env)->ExceptionCheck(env) ? NULL : deserialized(env, entity->response, bytes);
  if (message != NULL) {
    ok(env, rcl_send_response(&entity->as.service, &id, message));
  }
  free_message(entity->response, message);
}

NATIVE(jlong, call)(JNIEnv *env, jclass cls, jlong node, jint index, jbyteArray bytes) {
  entity_t *entity = POINTER(node_t, node)->entities[index];
  int64_t sequence = 0;
  void *message = deserialized(env, entity->request, bytes);
  if (message != NULL) {
    ok(env, rcl_send_request(&entity->as.client, message, &sequence));
  }
  free_message(entity->request, message);
  return sequence;
}

/* A publisher's matched subscriptions, or for a client 1 if its server is there. */
NATIVE(jint, peers)(JNIEnv *env, jclass cls, jlong node, jint index) {
  node_t *self = POINTER(node_t, node);
  entity_t *entity = self->entities[index];
  size_t count = 0;
  bool available = false;
  ok(env, entity->kind == PUBLISHER
              ? rcl_publisher_get_subscription_count(&entity->as.publisher, &count)
              : rcl_service_server_is_available(&self->node, &entity->as.client, &available));
  return available ? 1 : (jint)count;
}

/* A line for each topic in the graph: its name and its types. */
NATIVE(jbyteArray, topics)(JNIEnv *env, jclass cls, jlong node) {
  rcl_allocator_t allocator = rcl_get_default_allocator();
  rcl_names_and_types_t all = rmw_get_zero_initialized_names_and_types();
  if (!ok(env, rcl_get_topic_names_and_types(&POINTER(node_t, node)->node, &allocator, false, &all))) {
    return NULL;
  }
  char *text = NULL;
  size_t size = 0;
  FILE *out = open_memstream(&text, &size);
  for (size_t i = 0; out != NULL && i < all.names.size; i++) {
    fputs(all.names.data[i], out);
    for (size_t j = 0; j < all.types[i].size; j++) {
      fprintf(out, " %s", all.types[i].data[j]);
    }
    fputc('\n', out);
  }
  ok(env, rcl_names_and_types_fini(&all));
  return finish_text(env, out, &text, &size);
}

static rcl_ret_t stop(node_t *self, entity_t *entity) {
  switch (entity->kind) {
    case PUBLISHER:
      return rcl_publisher_fini(&entity->as.publisher, &self->node);
    case SUBSCRIPTION:
      return rcl_subscription_fini(&entity->as.subscription, &self->node);
    case SERVICE:
      return rcl_service_fini(&entity->as.service, &self->node);
    default:
      return rcl_client_fini(&entity->as.client, &self->node);
  }
}

NATIVE(void, close)(JNIEnv *env, jclass cls, jlong node) {
  node_t *self = POINTER(node_t, node);
  if (rcl_wait_set_is_valid(&self->wait_set)) {
    ok(env, rcl_wait_set_fini(&self->wait_set));
  }
  for (size_t i = 0; i < self->count; i++) {
    ok(env, stop(self, self->entities[i]));
    free(self->entities[i]);
  }
  ok(env, rmw_serialized_message_fini(&self->buffer));
  ok(env, rcl_node_fini(&self->node));
  ok(env, rcl_shutdown(&self->context));
  ok(env, rcl_context_fini(&self->context));
  free(self->entities);
  free(self);
}
