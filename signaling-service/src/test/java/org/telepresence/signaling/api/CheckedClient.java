package org.telepresence.signaling.api;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.json.Json;
import io.vertx.core.json.JsonObject;
import io.vertx.json.schema.Draft;
import io.vertx.json.schema.JsonSchema;
import io.vertx.json.schema.JsonSchemaOptions;
import io.vertx.json.schema.OutputFormat;
import io.vertx.json.schema.OutputUnit;
import io.vertx.json.schema.Validator;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;

/**
 * Calls the API, and holds every request and answer against the OpenAPI document that it serves.
 */
final class CheckedClient {
  static final String TOKEN = "operator-token";

  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private final int port;
  private final JsonObject document;
  private final Set<String> succeeded = new TreeSet<>();

  CheckedClient(int port) {
    this.port = port;
    document = new JsonObject(send(port, TOKEN, "GET", "/openapi.json", null).body());
  }

  /** Each as "METHOD /path/{parameter}". */
  Set<String> operations() {
    Set<String> operations = new TreeSet<>();
    JsonObject paths = document.getJsonObject("paths");
    for (String path : paths.fieldNames()) {
      paths.getJsonObject(path).fieldNames().stream()
          .filter(name -> !name.equals("parameters"))
          .forEach(method -> operations.add(method.toUpperCase(Locale.ROOT) + " " + path));
    }
    return operations;
  }

  /** The operations that have been answered with success. */
  Set<String> succeeded() {
    return succeeded;
  }

  JsonObject object(int status, String method, String path, String body) {
    return new JsonObject(call(TOKEN, status, method, path, body));
  }

  /** A body is written with single quotes. */
  String call(String token, int status, String method, String path, String body) {
    String json = body == null ? null : body.replace('\'', '"');
    HttpResponse<String> response = send(port, token, method, path, json);
    assertThat(response.statusCode())
        .as("%s %s: %s", method, path, response.body())
        .isEqualTo(status);

    String template =
        document.getJsonObject("paths").fieldNames().stream()
            .filter(it -> path.matches(it.replaceAll("\\{\\w+}", "[^/]+")))
            .findFirst()
            .orElseThrow();
    JsonObject operation =
        document
            .getJsonObject("paths")
            .getJsonObject(template)
            .getJsonObject(method.toLowerCase(Locale.ROOT));
    JsonObject described = operation.getJsonObject("responses").getJsonObject("" + status);
    assertThat(described).as("status %d of %s %s is described", status, method, path).isNotNull();
    checkContent(resolve(described), response);
    if (status < 300) {
      succeeded.add(method + " " + template);
      if (json != null) {
        check(schemaOf(operation.getJsonObject("requestBody")), Json.decodeValue(json));
      }
    }
    return response.body();
  }

  void checkEvent(JsonObject event) {
    check(JsonObject.of("$ref", "#/components/schemas/Event"), event);
  }

  private void checkContent(JsonObject described, HttpResponse<String> response) {
    JsonObject content = described.getJsonObject("content");
    if (content == null) {
      assertThat(response.body()).isEmpty();
      return;
    }
    String type = response.headers().firstValue("Content-Type").orElse("");
    assertThat(content.fieldNames()).contains(type);
    if (type.equals("application/json")) {
      check(schemaOf(described), Json.decodeValue(response.body()));
    }
  }

  private static JsonObject schemaOf(JsonObject message) {
    return message
        .getJsonObject("content")
        .getJsonObject("application/json")
        .getJsonObject("schema");
  }

  private JsonObject resolve(JsonObject response) {
    String name = response.getString("$ref", "").replace("#/components/responses/", "");
    return document
        .getJsonObject("components")
        .getJsonObject("responses")
        .getJsonObject(name, response);
  }

  private void check(JsonObject schema, Object value) {
    JsonObject whole =
        schema.copy().put("$defs", document.getJsonObject("components").getJsonObject("schemas"));
    JsonSchemaOptions options =
        new JsonSchemaOptions()
            .setDraft(Draft.DRAFT202012)
            .setBaseUri("http://127.0.0.1/")
            .setOutputFormat(OutputFormat.Basic);
    String text = whole.encode().replace("#/components/schemas/", "#/$defs/");
    OutputUnit result =
        Validator.create(JsonSchema.of(new JsonObject(text)), options).validate(value);
    assertThat(result.getValid()).as("%s: %s", value, result.getErrors()).isTrue();
  }

  static HttpResponse<String> send(
      int port, String token, String method, String path, String body) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + ControlApi.ROOT + path))
            .timeout(Duration.ofSeconds(60))
            .method(
                method,
                body == null
                    ? HttpRequest.BodyPublishers.noBody()
                    : HttpRequest.BodyPublishers.ofString(body));
    if (token != null) {
      request.header("Authorization", "Bearer " + token);
    }
    try {
      return HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    }
  }
}
