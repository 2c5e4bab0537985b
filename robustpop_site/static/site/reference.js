// Starts Swagger UI. "Try it out" acts as whoever is signed in, or with a token given under "Authorize".
const root = document.getElementById("reference");

window.SwaggerUIBundle({
  domNode: root,
  url: root.dataset.schema,
  docExpansion: "none",
  tagsSorter: "alpha",
  validatorUrl: null,
  defaultModelsExpandDepth: -1,
  requestInterceptor(request) {
    if (request.method !== "GET" && !request.headers.Authorization) {
      request.headers["X-CSRFToken"] = root.dataset.csrf;
    }
    return request;
  },
});
