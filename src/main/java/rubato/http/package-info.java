/**
 * A site's door to HTTP: the API, and the page.
 *
 * <p>The site's own thread only meets requests and takes moments, in {@link
 * rubato.http.WebDoor#turn}. One more paints those, and one records them. Each client has a thread
 * of the server's, and nothing else ever waits for a client.
 */
package rubato.http;
